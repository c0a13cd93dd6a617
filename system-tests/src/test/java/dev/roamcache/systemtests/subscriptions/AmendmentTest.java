package dev.roamcache.systemtests.subscriptions;

import static dev.roamcache.systemtests.master.TestTable.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.wire.Holding;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.protocol.wire.SegmentId;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A store changes its segments by naming only those that come and go. */
@Timeout(180)
class AmendmentTest {
  private final Held held =
      new Held(
          "id int PRIMARY KEY, owner text, n int",
          "VALUES (1, 'ann', 0), (2, 'bob', 0), (3, 'ann', 0)");
  private final RawStore store = new RawStore(held);

  @AfterEach
  void close() {
    held.close();
  }

  @Test
  void changesFollowTheSegmentsThatStayAndJoinAndNotThoseDropped() {
    store.hold(store.segment("id = 1"), store.segment("id = 2"));
    SegmentId second = store.segments.get(1).id();
    store.sync(store.position());

    store.amend(List.of(second), store.segment("id = 3"));
    LogPosition start = store.position();
    held.sql("UPDATE $t SET n = 1");

    assertThat(store.rowsAfter(start))
        .containsExactlyInAnyOrder(List.of("1", "1"), List.of("3", "1"));
    assertThat(state("count(*) FROM hold WHERE segment = '" + second + "'")).isZero();
    assertTotalsMatchTheHolds();
  }

  @Test
  void aSegmentThatIsDroppedAndAddedAtOnceStaysWithItsQueue() {
    LogPosition start = store.hold(store.segment("id = 1"));
    List<Holding.Registered> before = List.copyOf(store.segments);
    held.sql("UPDATE $t SET n = 1");

    store.amend(
        List.of(before.get(0).id(), new SegmentId("never held")),
        store.segment("id = 1"),
        store.segment("id = 1"));

    assertThat(store.segments).containsOnly(before.get(0));
    assertThat(store.rowsAfter(start)).containsExactly(List.of("1", "1"));
    assertTotalsMatchTheHolds();
  }

  @Test
  void aChangeToAHoldingThatTheIndexDoesNotHaveIsRefusedAndChangesNothing() {
    assertRefused(
        ErrorCode.CONFLICT, "with PUT", () -> store.amend(List.of(), store.segment("id = 1")));
    store.hold(store.segment("id = 1"));
    Holding.Registered first = store.segments.remove(0);

    assertRefused(
        ErrorCode.CONFLICT,
        "with PUT",
        () -> store.amend(List.of(first.id()), store.segment("id = 2")));

    store.segments.add(first);
    assertThat(store.sync(store.position()).repair()).isNull();
  }

  @Test
  void theLimitOnSegmentsCountsThoseThatStay() {
    Segment one = store.segment("id = 0");
    store.hold(
        IntStream.range(0, Limits.SEGMENTS)
            .mapToObj(
                id ->
                    new Segment(
                        one.table(),
                        one.view(),
                        new Predicate.Compare("id", Operator.EQ, Integer.toString(id)),
                        one.columns()))
            .toArray(Segment[]::new));

    assertRefused(
        ErrorCode.LIMIT, "segments at most", () -> store.amend(List.of(), store.segment("id < 0")));

    store.amend(List.of(store.segments.get(0).id()), store.segment("id < 0"));
    assertThat(store.segments).hasSize(Limits.SEGMENTS);
    assertTotalsMatchTheHolds();
  }

  @Test
  void segmentsFromBeforeATableChangedCallForARepairBesideNewOnes() {
    store.hold(store.segment("id = 1"), store.segment("id = 2"));
    store.sync(store.position());
    held.publish(Map.of("rule", "owner = :owner"));

    store.amend(List.of(), store.segment("id = 3"));

    assertThat(store.sync(store.position()).repair()).contains("access rule");
    assertRefused(
        ErrorCode.CONFLICT, "with PUT", () -> store.amend(List.of(store.segments.get(0).id())));
  }

  @Test
  void aSegmentAddedUnderOtherClaimsBringsNoRowsOfTheEarlierOnes() {
    held.publish(Map.of("rule", "owner = :owner"));
    store.hold(store.segment("id < 9"));
    SegmentId anns = store.segments.get(0).id();
    store.sync(store.position());
    store.token = held.platform.deviceToken(held.id, Map.of("owner", "bob"));

    store.amend(List.of(), store.segment("id < 9"));
    assertThat(store.sync(store.position()).repair()).contains("other access");

    store.amend(List.of(anns));
    LogPosition start = store.position();
    held.sql("UPDATE $t SET n = 1");
    assertThat(store.rowsAfter(start)).containsExactly(List.of("2", "1"));
  }

  private void assertTotalsMatchTheHolds() {
    String own = " WHERE device = '" + held.id + "' AND name = '" + store.name + "'";
    String holds = " FROM store JOIN hold ON store = store.id" + own;
    assertThat(state("size FROM store" + own)).isEqualTo(state("count(*)" + holds));
    assertThat(state("weight FROM store" + own)).isEqualTo(state("sum(hold.weight)" + holds));
  }

  private long state(String selected) {
    return held.platform.state("client-index", "SELECT " + selected);
  }
}

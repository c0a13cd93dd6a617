package dev.roamcache.systemtests.subscriptions;

import static dev.roamcache.systemtests.master.TestTable.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.wire.Holding;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.protocol.wire.SyncReply;
import dev.roamcache.protocol.wire.SyncRequest;
import dev.roamcache.protocol.wire.Update;
import dev.roamcache.server.json.Json;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.tools.connection.Rest;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the client index promises to any client. */
@Timeout(180)
class SyncProtocolTest {
  private final Held held =
      new Held("id int PRIMARY KEY, owner text, n int", "VALUES (1, 'ann', 0), (2, 'bob', 0)");
  private final RawStore store = new RawStore(held);

  @AfterEach
  void close() {
    held.close();
  }

  @Test
  void equalSegmentsShareAnIdAndKeepTheirStartWhenRegisteredAgain() {
    LogPosition start = store.hold(store.segment("id < 5"));
    Holding.Registered first = store.segments.get(0);
    held.sql("UPDATE $t SET n = 1 WHERE id = 1");
    RawStore other = new RawStore(held);
    other.token = held.platform.deviceToken(Platform.unique("other"));
    other.hold(other.segment("id < 5"));
    store.hold(store.segment("id < 5"));

    assertThat(other.segments.get(0).id()).isEqualTo(first.id());
    assertThat(store.segments).containsExactly(first);
    assertThat(store.rowsAfter(start)).containsExactly(List.of("1", "1"));
  }

  @Test
  void anEarlierPositionIsServedWhateverWasReadSince() {
    LogPosition start = store.hold(store.segment("id < 5"));
    held.sql("UPDATE $t SET n = 1 WHERE id = 1");
    assertThat(store.sync(store.sync(start).position()).updates()).isEmpty();

    assertThat(store.rowsAfter(start)).containsExactly(List.of("1", "1"));
  }

  @Test
  void aLongPollIsAnsweredByItsOwnChangeAndNotByAnothers() throws Exception {
    LogPosition start = store.hold(store.segment("id = 1"));
    CompletableFuture<SyncReply> poll =
        CompletableFuture.supplyAsync(() -> store.send(store.request(start, null, 60_000)));
    held.sql("UPDATE $t SET n = 1 WHERE id = 2");
    LogPosition past = store.sync(start).position();
    assertThat(poll).isNotDone();

    held.sql("UPDATE $t SET n = 2 WHERE id = 1");

    assertThat(poll.get().updates())
        .containsExactly(
            new Update.Patch(held.table, List.of("id", "n"), List.of(List.of("1", "2"))));
    assertThat(poll.get().position()).isGreaterThan(past);
  }

  @Test
  void aStreamEndsWhenTheHoldingChangesAndWhenTheTokenExpires() throws Exception {
    LogPosition start = store.hold(store.segment("id = 1"));
    Iterator<SyncReply> stream = store.stream(start);
    assertThat(stream.next().updates()).isEmpty();
    held.sql("UPDATE $t SET n = 1");
    assertThat(stream.next().updates()).hasSize(1);

    start = store.hold(store.segment("id = 2"));
    assertThat(stream).isExhausted();

    store.token = held.platform.admin().deviceToken(held.id, Map.of(), 3);
    stream = store.stream(start);
    assertThat(stream.next().repair()).isNull();
    assertThat(stream).isExhausted();
  }

  @Test
  void aRepairReplyNamesItsCause() {
    held.publish(Map.of("rule", "owner = :owner"));
    Segment segment = store.segment("id < 5");
    LogPosition start = store.hold(segment);
    assertThat(store.sync(LogPosition.START).repair()).isNotBlank();

    RawStore thief = new RawStore(held);
    thief.segments.addAll(store.segments);
    thief.token = held.platform.deviceToken(Platform.unique("other"), Map.of("owner", "ann"));
    assertThat(thief.sync(start).repair()).contains("does not know this store");
    assertThat(new RawStore(held).sync(start).repair())
        .contains("not those that it last registered");
    thief.token = held.platform.deviceToken(held.id, Map.of("owner", "bob"));
    assertThat(thief.sync(start).repair()).contains("other access to table " + held.table);

    held.sql("UPDATE $t SET n = 1");
    held.platform.admin().post("/v1/devices/expiry", Map.of());
    assertThat(store.sync(start).repair()).contains("expired");

    LogPosition later = store.hold(segment);
    held.publish(Map.of("rule", "owner <> :owner"));
    assertThat(store.sync(later).repair()).contains("access rule of table " + held.table);
    assertRefused(ErrorCode.SCHEMA_CHANGED, held.table, () -> store.hold(segment));
  }

  @Test
  void expiryLeavesAQuietSegmentsQueueComplete() {
    LogPosition start = store.hold(store.segment("id = 1"));
    RawStore busy = new RawStore(held);
    busy.name = "busy";
    busy.hold(busy.segment("id = 2"));
    held.sql("UPDATE $t SET n = 1 WHERE id = 2");
    held.platform.admin().post("/v1/devices/expiry", Map.of());

    assertThat(store.rowsAfter(start)).isEmpty();
    assertThat(busy.sync(start).repair()).contains("expired");
  }

  @Test
  void aStatementTellsADeviceNothingOfOtherRowsOrHiddenColumns() {
    held.sql("INSERT INTO $t SELECT n, 'ann', 0 FROM generate_series(10, 500) n");
    held.publish(Map.of("rule", "owner = :owner", "columns", List.of("id", "n")));
    LogPosition start = store.hold(store.segment("id > 0"));
    held.statements(
        "UPDATE $t SET n = 1 WHERE id >= 10 OR owner = 'bob'; UPDATE $t SET owner = 'carol'");

    SyncReply reply = store.sync(start);

    assertThat(reply.updates()).hasSize(2).hasOnlyElementsOfType(Update.Replay.class);
    assertThat(Json.text(reply)).doesNotContain("bob", "carol", "owner");
  }

  @Test
  void aBadRegistrationIsRefusedWithItsCauseAndChangesNothing() {
    held.publish(Map.of("columns", List.of("id", "n")));
    Segment good = store.segment("n > 0");
    LogPosition start = store.hold(good);
    Predicate hidden = new Predicate.IsNull("owner", false);
    Predicate mistyped = new Predicate.Compare("n", Operator.EQ, "many");

    assertRefused(
        ErrorCode.INVALID,
        "no column owner",
        () -> store.hold(new Segment(held.table, good.view(), hidden, good.columns())));
    assertRefused(
        ErrorCode.INVALID,
        "no column owner",
        () ->
            store.hold(new Segment(held.table, good.view(), good.where(), List.of("n", "owner"))));
    assertRefused(
        ErrorCode.INVALID,
        "'many'",
        () -> store.hold(new Segment(held.table, good.view(), mistyped, good.columns())));
    assertRefused(
        ErrorCode.INVALID,
        "must hold column n",
        () -> store.hold(new Segment(held.table, good.view(), good.where(), List.of("id"))));
    assertRefused(
        ErrorCode.NOT_FOUND,
        "nowhere",
        () -> store.hold(new Segment("nowhere", good.view(), good.where(), good.columns())));
    assertRefused(
        ErrorCode.LIMIT,
        "2000 segments",
        () -> store.hold(Collections.nCopies(2001, good).toArray(Segment[]::new)));
    assertRefused(
        ErrorCode.LIMIT,
        "bytes of memory",
        () -> store.hold(IntStream.range(0, 8).mapToObj(this::longList).toArray(Segment[]::new)));
    assertRefused(
        ErrorCode.INVALID, "resume", () -> store.send(store.request(start, "nonsense", 0)));
    assertThat(store.rowsAfter(start)).isEmpty();
  }

  @Test
  void anAdministratorSeesWhatWaitsForADeviceAndItsStoresAreBounded() {
    Segment segment = store.segment("id < 5");
    for (int n = 0; n < 18; n++) {
      store.name = "store" + n;
      store.sync(store.hold(segment));
    }
    held.sql("UPDATE $t SET n = 1");
    held.sql("UPDATE $t SET n = 2");
    String path = "/v1/devices/" + held.id;

    JsonNode stores =
        Platform.eventually()
            .until(
                () -> held.platform.admin().get(path).path("stores"),
                all -> all.path(0).path("queueDepth").asInt() == 2);

    assertThat(stores).hasSize(16);
    assertThat(stores.path(0).path("lagSeconds").asDouble()).isPositive();
    assertThat(stores.path(0).path("segments").path(0).path("table").asText())
        .isEqualTo(held.table);
    JsonNode listed =
        held.platform
            .admin()
            .get("/v1/devices?limit=1&after=" + held.id.substring(0, held.id.length() - 1));
    assertThat(listed.path("devices").path(0).path("segments").asInt()).isEqualTo(16);
    held.platform.admin().delete(path);
    assertRefused(ErrorCode.NOT_FOUND, held.id, () -> held.platform.admin().get(path));
  }

  @Test
  void devicesThatAreRegisteredTogetherAreServedUnderTheirOwnClaimsAndFoundByPrefix() {
    held.publish(Map.of("rule", "owner = :owner"));
    List<Segment> segments = List.of(store.segment("id IN (1, 2)"));
    Function<String, Object> named =
        device ->
            Map.of(
                "device",
                device,
                "store",
                store.name,
                "claims",
                Map.of("owner", "ann"),
                "add",
                segments);
    Rest admin = held.platform.admin();
    JsonNode reply =
        admin.post(
            "/v1/devices",
            Map.of("stores", List.of(named.apply(held.id + "b"), named.apply(held.id))));
    held.sql("UPDATE $t SET n = 1");
    SyncRequest request =
        new SyncRequest(
            store.name,
            reply.at("/holdings/1").asText(),
            LogPosition.parse(reply.path("from").asText()),
            null,
            List.of(),
            List.of(),
            null,
            true,
            true,
            0);
    assertThat(store.send(request).updates())
        .containsExactly(
            new Update.Patch(held.table, List.of("id", "n"), List.of(List.of("1", "1"))));
    assertRefused(
        ErrorCode.CONFLICT,
        "already has a store",
        () ->
            admin.post(
                "/v1/devices",
                Map.of("stores", List.of(named.apply(held.id + "c"), named.apply(held.id)))));
    assertThat(admin.get("/v1/devices?prefix=" + held.id).findValuesAsText("id"))
        .containsExactly(held.id, held.id + "b");
  }

  private Segment longList(int number) {
    List<String> values =
        IntStream.range(number, number + 10_000).mapToObj(Integer::toString).toList();
    return new Segment(
        held.table,
        store.view().version(),
        new Predicate.In("n", values, false),
        List.of("id", "n"));
  }
}

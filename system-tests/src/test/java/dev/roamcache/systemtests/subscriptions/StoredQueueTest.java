package dev.roamcache.systemtests.subscriptions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.protocol.wire.SyncReply;
import dev.roamcache.systemtests.harness.Platform;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Queues that are read from PostgreSQL, because no replica has them in memory. */
class StoredQueueTest {
  private final Held held =
      new Held("id int PRIMARY KEY, n int", "SELECT n, 0 FROM generate_series(1, 20) n");
  private final RawStore store = new RawStore(held);

  @AfterEach
  void close() {
    held.close();
  }

  @Test
  void aQueueSurvivesPartialExpiryAndAKilledIndex() {
    assumeTrue(
        Files.exists(held.platform.folder().resolve("postgres")), "needs the embedded PostgreSQL");
    Segment[] segments = {store.segment("id <= 20"), store.segment("id > 100 AND n = 1")};
    LogPosition start = store.hold(segments);
    RawStore quiet = holding("quiet", "id IN (5, 6, 7)");
    RawStore touched = holding("touched", "id IN (4, 5)");
    LogPosition registered = store.position();
    StoredParts parts = new StoredParts(held);
    held.sql("UPDATE $t SET n = 1 WHERE id <= 4");
    parts.awaitEntries(1);
    parts.close();
    held.sql("UPDATE $t SET n = 1 WHERE id IN (5, 6)");
    parts.awaitEntries(2);
    parts.outlastOldest();
    parts.awaitEntries(1);
    parts.close();
    held.sql("UPDATE $t SET n = 2 WHERE id = 6");
    held.sql("INSERT INTO $t SELECT n, n % 2 FROM generate_series(101, 80100) n");
    store.sync(store.position());
    Platform.eventually().until(() -> state("SELECT (head >= begun)::int FROM progress") == 1);
    RawStore.indexes(held.platform).forEach(held.platform::kill);
    held.platform.awaitHealthy();

    assertThat(store.sync(start).repair()).contains("expired");
    assertThat(touched.sync(registered).repair()).contains("expired");
    assertThat(quiet.rowsAfter(registered)).containsExactly(List.of("5", "1"), List.of("6", "2"));
    store.hold(segments);
    List<List<String>> rows = store.rowsAfter(store.segments.get(0).from());
    assertThat(rows.stream().filter(row -> row.get(0).length() < 3))
        .containsExactly(List.of("5", "1"), List.of("6", "2"));
    assertThat(rows).hasSize(40_002);
    assertThat(Set.copyOf(rows)).hasSize(40_002);
  }

  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void aMillionRowsPassAsOneTransactionWhileAStreamIsNotRead() throws Exception {
    List<ProcessHandle> services = held.platform.services();
    LogPosition start = store.hold(store.segment("id > 100"));
    Iterator<SyncReply> unread = store.stream(start);

    held.sql("INSERT INTO $t SELECT n, n FROM generate_series(101, 1000100) n");

    assertThat(
            store.rowsAfter(start).stream()
                .mapToLong(row -> Long.parseLong(row.get(1)) - 100)
                .summaryStatistics())
        .extracting("count", "sum")
        .containsExactly(1_000_000L, 500_000_500_000L);
    List<SyncReply> pushed = new ArrayList<>();
    unread.forEachRemaining(pushed::add);
    assertThat(pushed).allMatch(reply -> reply.updates().isEmpty());
    assertThat(pushed.get(pushed.size() - 1).until()).isGreaterThan(start);
    assertThat(held.platform.services()).as("no replica ran out of memory").isEqualTo(services);
  }

  @Test
  void aRangeThatWouldSiftTooMuchIsRepairedWhileKeysAndWholeTablesAreServed() {
    try (Held other = new Held("id int PRIMARY KEY, n int", "VALUES (1, 0)")) {
      held.cache("SELECT * FROM $t WHERE id < 3");
      RawStore range = holding("range", "id < 3");
      RawStore keys = holding("keys", "id IN (1, 2)");
      RawStore whole = holding("whole", "id > 0");
      LogPosition start = store.position();
      // Rows of two tables in turn make an entry each.
      held.sql(
          "DO $$ BEGIN FOR i IN 101..51000 LOOP INSERT INTO $t VALUES (i, 0); INSERT INTO "
              + other.table
              + " VALUES (i, 0); END LOOP; END $$");
      held.sql("UPDATE $t SET n = 9 WHERE id = 1");
      assertThat(keys.rowsAfter(start)).containsExactly(List.of("1", "9"));
      assertThat(whole.rowsAfter(start)).hasSize(50_901);
      assertThat(range.sync(start).repair()).contains("a repair is quicker");
      assertThat(held.agreed("SELECT * FROM $t WHERE id < 3")).containsExactly("1 9", "2 0");
    }
  }

  private RawStore holding(String name, String where) {
    RawStore another = new RawStore(held);
    another.name = name;
    another.hold(another.segment(where));
    return another;
  }

  private long state(String query) {
    return held.platform.state("client-index", query);
  }
}

package dev.roamcache.systemtests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.State;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A live query is run again when a change can touch its answer, and only then. */
class LiveQueriesTest {
  private final App app =
      new App()
          .sql(
              "CREATE TABLE $t (id int PRIMARY KEY, a int, b int, c int); INSERT INTO $t SELECT g, g % 3, g % 4, 0 FROM generate_series(1, 12) g")
          .publish("$t");

  /** Listeners run one at a time on this, so once a task of ours has run, theirs have. */
  private final ExecutorService executor = Executors.newSingleThreadExecutor();

  private final Roamcache device = app.open(app.options().executor(executor));

  @AfterEach
  void close() {
    app.close();
    executor.shutdown();
  }

  private AtomicReference<String> watch(String select) {
    AtomicReference<String> last = new AtomicReference<>();
    device.watch(app.fill(select), answer -> last.set(answer.rows().toString()));
    return last;
  }

  private long runsAfter(Runnable change) throws Exception {
    executor.submit(() -> {}).get();
    long before = device.stats().queries();
    change.run();
    executor.submit(() -> {}).get();
    return device.stats().queries() - before;
  }

  private long runsAfterMaster(String sql) throws Exception {
    return runsAfter(
        () -> {
          app.sql(sql);
          device.sync();
        });
  }

  @Test
  void aChangeToOtherRowsOrColumnsRunsNothing() throws Exception {
    device.cache(app.fill("SELECT * FROM $t"));
    AtomicReference<String> answer = watch("SELECT sum(b) FROM $t WHERE a = 1");

    assertThat(
            runsAfterMaster(
                "UPDATE $t SET b = 9 WHERE a = 2; UPDATE $t SET c = 1; INSERT INTO $t VALUES (20, 0, 0, 0)"))
        .isZero();
    assertThat(runsAfterMaster("UPDATE $t SET a = 1 WHERE id = 2")).isOne();
    assertThat(answer).hasValue("[[15]]");

    device.disconnect();
    assertThat(
            runsAfter(
                () ->
                    app.execute(
                        device,
                        "UPDATE $t SET b = 7 WHERE id = 3",
                        "DELETE FROM $t WHERE id = 6",
                        "INSERT INTO $t VALUES (21, 2, 1, 1)")))
        .isZero();
    assertThat(runsAfter(() -> app.execute(device, "DELETE FROM $t WHERE id = 2"))).isOne();
    assertThat(answer).hasValue("[[6]]");
  }

  @Test
  void afterAnyWritesEachLiveAnswerIsTheQuerysOwn() throws Exception {
    Random random = new Random(Long.getLong("roamcache.seed", 1));
    device.cache(app.fill("SELECT * FROM $t"));
    Map<String, AtomicReference<String>> live = new LinkedHashMap<>();
    for (String where :
        List.of(
            "a = 1 AND b = 2",
            "a = 0 OR b IS NULL",
            "id = 5",
            "a < b",
            "a = 2 AND b IN (SELECT c FROM $t WHERE id < 4)")) {
      String select = "SELECT id, c FROM $t WHERE " + where + " ORDER BY id";
      live.put(select, watch(select));
    }
    for (int step = 0; step < 150; step++) {
      String write = write(random);
      int choice = random.nextInt(10);
      runsAfter(() -> play(choice, write));
      for (Map.Entry<String, AtomicReference<String>> query : live.entrySet()) {
        assertThat(query.getValue().get())
            .as("%s after step %d, %s", query.getKey(), step, write)
            .isEqualTo(
                device.with(Consistency.WEAK).query(app.fill(query.getKey())).rows().toString());
      }
    }
  }

  private void play(int choice, String write) {
    if (choice == 0) {
      device.disconnectNow();
    } else if (choice == 1) {
      device.connect();
    } else if (choice < 5) {
      app.sql(write);
      if (device.state() == State.ONLINE) {
        device.sync();
      }
    } else {
      app.execute(device.with(Consistency.WEAK), write);
      if (device.state() == State.ONLINE) {
        device.sync();
      }
    }
  }

  private static String write(Random random) {
    int id = 1 + random.nextInt(8);
    String value = random.nextInt(6) == 0 ? "NULL" : String.valueOf(random.nextInt(3));
    return switch (random.nextInt(7)) {
      case 0 -> "DELETE FROM $t WHERE id = " + id;
      case 1, 2 ->
          "INSERT INTO $t VALUES (%d, %s, 2, 1) ON CONFLICT DO NOTHING".formatted(id, value);
      default ->
          "UPDATE $t SET %s = %s WHERE id = %d"
              .formatted("abc".charAt(random.nextInt(3)), value, id);
    };
  }
}

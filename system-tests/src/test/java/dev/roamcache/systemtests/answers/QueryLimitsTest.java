package dev.roamcache.systemtests.answers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.client.Cancellation;
import dev.roamcache.client.QueryLimits;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A runaway statement ends with a clear error, and the store stays usable. */
class QueryLimitsTest {
  private static final String FOREVER =
      "WITH RECURSIVE r(n) AS (SELECT 1::bigint UNION ALL SELECT n + 1 FROM r) ";
  private static App app;
  private static Roamcache device;

  @BeforeAll
  static void open() {
    app =
        new App()
            .sql(
                "CREATE TABLE $t (id int PRIMARY KEY, n int); INSERT INTO $t SELECT g, g FROM generate_series(1, 1000) g")
            .publish("$t");
    device = app.away("$t");
  }

  @AfterAll
  static void close() {
    app.close();
  }

  @AfterEach
  void theStoreIsAsItWas() {
    assertThat(app.rows(device, "SELECT count(*), sum(n) FROM $t")).isEqualTo("[[1000, 500500]]");
    assertThat(device.stats().pending()).isZero();
  }

  private static void assertEnds(QueryLimits limits, String sql, String code, String cause) {
    assertThatThrownBy(() -> device.with(limits).execute(app.fill(sql)))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(
            RoamcacheException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FOREVER + "SELECT count(*) FROM r",
        "SELECT count(*) FROM $t a, $t b, $t c, $t d",
        "SELECT repeat('a', 3001) || 'b' ~ '^(a*)(a*)(a*)\\1\\2\\3b'",
        "SELECT count(*) FROM generate_series(1, 9000000000000)",
        "UPDATE $t SET n = (SELECT count(*) FROM $t a, $t b, $t c WHERE a.n + b.n + c.n > $t.id)"
      })
  void workWithoutEndMeetsTheTimeLimit(String sql) {
    assertEnds(
        QueryLimits.DEFAULT.withTime(Duration.ofMillis(100)), sql, "limit", "time limit of 100 ms");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FOREVER + "SELECT n FROM r",
        FOREVER + "SELECT array_agg(n) FROM r",
        FOREVER + "SELECT n, count(*) FROM r GROUP BY n",
        FOREVER + "SELECT sum(n) OVER () FROM r",
        FOREVER + "INSERT INTO $t (n) SELECT n FROM r",
        "SELECT * FROM $t a, $t b, $t c ORDER BY a.n + b.n",
        "WITH RECURSIVE r(s) AS (SELECT 'x' UNION ALL SELECT s || s FROM r) SELECT count(*) FROM r",
        "SELECT repeat('x', 900000000)"
      })
  void rowsWithoutEndMeetTheMemoryLimit(String sql) {
    assertEnds(QueryLimits.DEFAULT.withMemory(1 << 20), sql, "limit", "memory limit of 1024 KiB");
  }

  @Test
  void anotherThreadCanCancelAStatement() {
    Cancellation cancellation = new Cancellation();
    CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(cancellation::cancel);

    assertEnds(
        QueryLimits.DEFAULT.withCancellation(cancellation),
        FOREVER + "SELECT count(*) FROM r",
        "cancelled",
        "cancelled");
  }

  @Test
  void aLimitEndsAnEndlessRecursionAndKeepsASortSmall() {
    Roamcache small = device.with(QueryLimits.DEFAULT.withMemory(1 << 20));

    assertThat(app.rows(small, FOREVER + "SELECT n FROM r LIMIT 2")).isEqualTo("[[1], [2]]");
    assertThat(
            app.rows(
                small, "SELECT a.n + b.n FROM $t a, $t b WHERE b.id < 200 ORDER BY 1 DESC LIMIT 1"))
        .isEqualTo("[[1199]]");
  }
}

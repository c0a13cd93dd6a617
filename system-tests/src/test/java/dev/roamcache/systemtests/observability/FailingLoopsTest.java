package dev.roamcache.systemtests.observability;

import static dev.roamcache.systemtests.harness.Platform.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.server.json.Json;
import dev.roamcache.systemtests.harness.Http;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.master.TestTable;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Breaks loops of all five services at once, by faults in their own tables. */
class FailingLoopsTest {
  private static final String SECRET = "a value of some row";
  private static final String REFUSE =
      "CREATE FUNCTION public.refuse_loop() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE '%s'; END$$"
          .formatted(SECRET);
  private static final String MEND = "DROP FUNCTION IF EXISTS public.refuse_loop CASCADE";
  private static final Duration LOOK = Duration.ofMillis(500);
  private static final Map<String, List<String>> BROKEN =
      Map.of(
          "master-data", List.of("capture", "outcome-purge"),
          "client-index", List.of("queue-writer", "queue-upkeep", "store-upkeep"),
          "invalidation", List.of("periodic-reports"),
          "broadcast", List.of("frame-expiry"),
          "reconciliation", List.of("history-writer"));

  private final Platform platform = Platform.shared();

  @Test
  void aLoopThatKeepsFailingShowsUntilItIsMendedAndItsServiceStaysInUse() throws SQLException {
    platform.awaitHealthy();
    List<ProcessHandle> processes = platform.services();
    try {
      breakLoops();

      eventually().pollInterval(LOOK).untilAsserted(this::assertTheOneUrlNamesThem);
      BROKEN.forEach((service, loops) -> loops.forEach(loop -> assertShown(service, loop)));
      for (String replica : platform.replicas()) {
        assertProbesPass(platform.direct(replica));
      }
      assertProbesPass(platform.http());
      assertThat(platform.admin().get("/v1/tables").path("tables")).isNotEmpty();
    } finally {
      platform.sql(MEND);
      inState(
          MEND,
          "ALTER TABLE IF EXISTS roamcache_client_index.mislaid RENAME TO route",
          "ALTER TABLE IF EXISTS roamcache_invalidation.mislaid RENAME TO channel");
    }

    platform.awaitHealthy();
    eventually().until(() -> platform.http().get("/health", null).statusCode() == 200);
    BROKEN.forEach(
        (service, loops) ->
            loops.forEach(loop -> assertThat(failingSeconds(service, loop)).isZero()));
    assertThat(platform.services()).isEqualTo(processes);
  }

  private void breakLoops() throws SQLException {
    inState(REFUSE, refuse("INSERT", "reconciliation.stored_outcome"));
    TestTable table = TestTable.create("id int PRIMARY KEY").publish();
    String token = platform.deviceToken(Platform.unique("device"));
    try (Roamcache device = Roamcache.open(Options.of(platform.url().toString(), token))) {
      device.execute(table.fill("INSERT INTO $t VALUES (1)"));
    }
    inState(
        refuse("DELETE", "broadcast.frame"),
        refuse("DELETE", "client_index.store"),
        "ALTER TABLE roamcache_client_index.route RENAME TO mislaid",
        "ALTER TABLE roamcache_invalidation.channel RENAME TO mislaid");
    platform.sql(REFUSE);
    platform.sql(refuse("DELETE", "master_data.outcome"));
    platform.sql(refuse("UPDATE", "master_data.checkpoint"));
    platform.sql(
        "SELECT pg_terminate_backend(active_pid) FROM pg_replication_slots"
            + " WHERE database = current_database() AND slot_name LIKE 'roamcache%'");
  }

  private static String refuse(String write, String table) {
    return "CREATE TRIGGER refuse BEFORE %s ON roamcache_%s EXECUTE FUNCTION public.refuse_loop()"
        .formatted(write, table);
  }

  private void inState(String... statements) throws SQLException {
    try (Connection state = platform.connectToState();
        Statement statement = state.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  private void assertTheOneUrlNamesThem() {
    HttpResponse<String> answer = platform.http().get("/health", null);
    assertThat(answer.statusCode()).isEqualTo(503);
    JsonNode health = Json.read(answer.body(), JsonNode.class);
    BROKEN.forEach(
        (service, loops) -> {
          assertThat(health.at("/services/" + service).asText()).as(service).isEqualTo("DOWN");
          assertThat(health.at("/failingLoops/" + service))
              .map(JsonNode::asText)
              .containsAll(loops);
        });
  }

  private void assertShown(String service, String loop) {
    assertThat(replicasOf(service))
        .anySatisfy(
            replica -> {
              HttpResponse<String> health = replica.get("/q/health", null);
              assertThat(health.statusCode()).isEqualTo(503);
              assertThat(health.body())
                  .contains('"' + loop + '"', "SQLSTATE")
                  .doesNotContain(SECRET);
            });
    assertThat(failingSeconds(service, loop)).as(loop).isPositive();
  }

  private static void assertProbesPass(Http http) {
    assertThat(http.get("/q/health/ready", null).statusCode()).isEqualTo(200);
    assertThat(http.get("/q/health/live", null).statusCode()).isEqualTo(200);
  }

  private double failingSeconds(String service, String loop) {
    String series = "roamcache_loop_failing_seconds{loop=\"" + loop + '"';
    return replicasOf(service).stream()
        .flatMap(replica -> replica.get("/q/metrics", null).body().lines())
        .filter(line -> line.startsWith(series))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .max()
        .orElseThrow();
  }

  private List<Http> replicasOf(String service) {
    return platform.replicas().stream()
        .filter(name -> name.startsWith(service))
        .map(platform::direct)
        .toList();
  }
}

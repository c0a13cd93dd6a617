package dev.roamcache.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The trial, as the chart renders it, in real containers. */
@EnabledIfSystemProperty(
    named = "roamcache.podman",
    matches = "true",
    disabledReason = "needs root, Podman and images: run images/check-on-podman")
class PodmanTest {
  private static final String RELEASE = "roamcache" + ProcessHandle.current().pid();
  private static final String VALUES =
      """
      image: {prefix: localhost/roamcache-check, pullPolicy: Never}
      gateway: {image: "localhost/roamcache-check/base:local"}
      trial:
        postgresql: {image: "localhost/roamcache-check/postgres:local"}
        kafka: {image: "localhost/roamcache-check/kafka:local"}
      simulator: {enabled: true, devices: 50, duration: 15}""";

  private static Manifests manifests;
  private static PodmanCluster cluster;

  @BeforeAll
  static void install() throws Exception {
    manifests = Manifests.parse(Chart.trial().with(VALUES).template(RELEASE));
    cluster = new PodmanCluster(RELEASE, manifests, Path.of("target", "podman"));
    // None waits for another to be ready, as with helm install: each must itself wait for what it
    // needs.
    for (JsonNode workload : servers()) {
      cluster.start(workload);
    }
    for (JsonNode workload : servers()) {
      for (String probe : List.of("startupProbe", "readinessProbe", "livenessProbe")) {
        until(Manifests.name(workload) + " " + probe, () -> cluster.passes(workload, probe));
      }
    }
  }

  @AfterAll
  static void uninstall() throws Exception {
    if (cluster != null) {
      cluster.remove();
    }
  }

  @Test
  void helmTestsPass() throws Exception {
    List<JsonNode> tests = manifests.ofKind("Pod");
    assertThat(tests).hasSize(2);
    for (JsonNode test : tests) {
      cluster.start(test);
    }
    for (JsonNode test : tests) {
      until(
          Manifests.name(test), () -> cluster.inspect(test, "{{.State.Running}}").equals("false"));
      assertThat(cluster.inspect(test, "{{.State.ExitCode}}")).as(cluster.log(test)).isEqualTo("0");
    }
  }

  @Test
  void theSimulatorsFleetEndsWithNothingDivergedLostOrDuplicated() throws Exception {
    JsonNode simulator = deployment("client-simulator");
    until("the result", () -> cluster.curl(simulator, "/result").output().contains("diverged"));
    JsonNode result =
        new ObjectMapper().readTree(cluster.curl(simulator, "/result").output()).get("result");
    assertThat(List.of("devices", "diverged", "lost", "duplicated"))
        .map(field -> result.path(field).asText())
        .containsExactly("50", "0", "0", "0");
  }

  @Test
  void everyContainerRunsUnprivilegedOnAReadOnlyRootAndWasNeverRestarted() throws Exception {
    for (JsonNode workload : servers()) {
      int user = Manifests.pod(workload).at("/spec/securityContext/runAsUser").asInt();
      assertThat(cluster.exec(workload, "cat", "/proc/1/status", "/proc/1/mounts").output())
          .as(Manifests.name(workload))
          .contains("Uid:\t" + user, "CapBnd:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2")
          .containsPattern("(?m)^\\S+ / \\S+ ro,");
      assertThat(cluster.inspect(workload, "{{.RestartCount}}"))
          .as(Manifests.name(workload))
          .isEqualTo("0");
    }
  }

  @Test
  void theTokenOfTheNotesOpensTheGatewayWhichHidesMetrics() throws Exception {
    JsonNode gateway = deployment("gateway");
    String admin =
        "Authorization: Bearer " + cluster.exec(deployment("master-data"), "admin-token").output();
    assertThat(cluster.curl(gateway, "/v1/tables", "-H", admin).output()).startsWith("{\"tables\"");
    assertThat(cluster.curl(gateway, "/v1/tables").output()).contains("unauthorized");
    assertThat(cluster.curl(gateway, "/q/metrics", "-H", admin).output()).contains("not-found");
    assertThat(cluster.curl(gateway, "/", "--location").output()).contains("<title>Roamcache");
  }

  @Test
  void theServicesLogJson() throws Exception {
    for (String service :
        List.of("master-data", "client-index", "invalidation", "broadcast", "reconciliation")) {
      assertThat(cluster.log(deployment(service)).lines())
          .isNotEmpty()
          .allMatch(line -> line.startsWith("{\"timestamp\""));
    }
  }

  private static List<JsonNode> servers() {
    return Stream.of("StatefulSet", "Deployment")
        .flatMap(kind -> manifests.ofKind(kind).stream())
        .toList();
  }

  private static JsonNode deployment(String component) {
    return manifests.get("Deployment", RELEASE + "-" + component);
  }

  private static void until(String what, Callable<Boolean> condition) {
    Duration patience = Duration.ofSeconds(Long.getLong("roamcache.patience", 300));
    await(what)
        .atMost(patience)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofSeconds(1))
        .until(condition);
  }
}

package dev.roamcache.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.LintResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold of the chart with any values. */
class ChartValidityTest {
  static List<Named<Chart>> charts() throws IOException {
    List<Named<Chart>> charts = new ArrayList<>();
    charts.add(named("trial", Chart.trial()));
    charts.add(named("production", Chart.production()));
    charts.add(named("every option", Chart.everyOption()));
    try (Stream<Path> files = Files.walk(Chart.ROOT.resolve("load-tests"), 2)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".values.yaml")).toList()) {
        charts.add(named(file.getFileName().toString(), Chart.trial().with(file)));
      }
    }
    return charts;
  }

  @ParameterizedTest
  @MethodSource("charts")
  void passesStrictLint(Chart chart) throws IOException {
    LintResult result = chart.lint();
    assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
  }

  @ParameterizedTest
  @MethodSource("charts")
  void everyObjectFitsItsKubernetesModel(Chart chart) throws IOException {
    List<String> identities = new ArrayList<>();
    for (JsonNode object : chart.render().objects()) {
      identities.add(Manifests.kind(object) + StrictModels.read(object).getMetadata().getName());
    }
    assertThat(identities).hasSizeGreaterThan(20).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{apiVersion: policy/v1, kind: Deployment}",
        "{apiVersion: apps/v1, kind: Deployment, spec: {replica: 1}}",
        "{apiVersion: apps/v1, kind: Deployment, spec: {replicas: '1'}}",
        "{apiVersion: v1, kind: Pod, spec: {containers: [{env: [{name: A, value: true}]}]}}",
        "{apiVersion: v1, kind: Pod, spec: {containers: [{securityContext: {fsGroup: 1}}]}}",
        "{apiVersion: monitoring.coreos.com/v1, kind: ServiceMonitor, spec: {endpoint: []}}"
      })
  void theModelsRefuseMistakes(String yaml) {
    assertThatThrownBy(() -> StrictModels.read(Chart.YAML.readTree(yaml)))
        .isInstanceOf(IOException.class);
  }

  @ParameterizedTest
  @MethodSource("charts")
  void everyPodIsRestrictedAndBounded(Chart chart) throws IOException {
    for (JsonNode workload : chart.render().workloads()) {
      JsonNode spec = Manifests.pod(workload).path("spec");
      assertThat(spec.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(spec.at("/securityContext/runAsUser").asInt()).isPositive();
      assertThat(spec.at("/securityContext/seccompProfile/type").asText())
          .isEqualTo("RuntimeDefault");
      assertThat(spec.path("automountServiceAccountToken").asText()).isEqualTo("false");
      for (JsonNode container : spec.findParents("image")) {
        JsonNode context = container.path("securityContext");
        assertThat(context.path("allowPrivilegeEscalation").asText()).isEqualTo("false");
        assertThat(context.path("readOnlyRootFilesystem").asBoolean()).isTrue();
        assertThat(context.at("/capabilities/drop/0").asText()).isEqualTo("ALL");
        assertThat(container.at("/resources/limits/memory").asText()).isNotEmpty();
        assertThat(container.at("/resources/requests/cpu").asText()).isNotEmpty();
      }
      assertThat(
              Manifests.container(workload).has("readinessProbe")
                  || Manifests.kind(workload).equals("Pod"))
          .isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("charts")
  void everyReferenceHasItsTarget(Chart chart) throws IOException {
    Manifests manifests = chart.render();
    for (JsonNode service : manifests.ofKind("Service")) {
      assertThat(manifests.workloads())
          .filteredOn(workload -> selects(service.at("/spec/selector"), workload))
          .extracting(Manifests::name)
          .containsExactly(Manifests.name(service));
    }
    for (JsonNode workload : manifests.workloads()) {
      List<String> volumes = new ArrayList<>();
      volumes.addAll(workload.at("/spec/volumeClaimTemplates").findValuesAsText("name"));
      Manifests.pod(workload).at("/spec/volumes").forEach(v -> volumes.add(v.get("name").asText()));
      assertThat(Manifests.container(workload).path("volumeMounts").findValuesAsText("name"))
          .containsExactlyInAnyOrderElementsOf(volumes);
      for (JsonNode map : workload.findValues("configMap")) {
        assertThat(manifests.names("ConfigMap")).contains(map.path("name").asText());
      }
    }
    for (JsonNode object : manifests.objects()) {
      for (JsonNode backend : object.findValues("backend")) {
        assertThat(manifests.names("Service")).contains(backend.at("/service/name").asText());
      }
      for (JsonNode labels : object.findValues("matchLabels")) {
        assertThat(manifests.workloads()).anyMatch(workload -> selects(labels, workload));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1", "true", "a.b", "a-release-name-that-is-as-long-as-helm-lets-a-name-be"})
  void anyReleaseNameGivesValidNames(String release) throws IOException {
    for (JsonNode object : Manifests.parse(Chart.trial().template(release)).objects()) {
      assertThat(StrictModels.read(object).getMetadata().getName())
          .matches("[a-z][-a-z0-9]*[a-z0-9]")
          .hasSizeLessThanOrEqualTo(Manifests.kind(object).equals("StatefulSet") ? 52 : 63);
    }
  }

  private static boolean selects(JsonNode selector, JsonNode workload) {
    JsonNode labels = Manifests.pod(workload).at("/metadata/labels");
    return labels.properties().containsAll(selector.properties());
  }
}

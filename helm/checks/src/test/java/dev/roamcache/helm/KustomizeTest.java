package dev.roamcache.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks that k8s/ is what the chart renders, or with -Droamcache.regenerate makes it so. */
@ParameterizedClass
@CsvSource({"k8s, k8s/values.yaml", "k8s/production, helm/roamcache/values-production.yaml"})
class KustomizeTest {
  private static final String REGENERATE = "mvn -pl helm/checks test -Droamcache.regenerate";

  private final Path folder;
  private final String rendered;

  KustomizeTest(String folder, String values) throws IOException {
    this.folder = Chart.ROOT.resolve(folder);
    String all = Chart.trial().with(Chart.ROOT.resolve(values)).template("roamcache");
    rendered =
        "# Generated from the chart and %s by: %s\n".formatted(values, REGENERATE)
            + Arrays.stream(all.split("(?m)^---\n"))
                .filter(object -> !object.isBlank() && !object.contains(Chart.HOOK))
                .map(object -> object.replaceAll(" *app.kubernetes.io/managed-by: Helm\n", ""))
                .map(object -> object.strip() + "\n")
                .collect(Collectors.joining("---\n"));
    if (Boolean.getBoolean("roamcache.regenerate")) {
      Files.writeString(this.folder.resolve("roamcache.yaml"), rendered);
    }
  }

  @Test
  void theManifestsAreWhatTheChartRenders() {
    assertThat(folder.resolve("roamcache.yaml")).as("run: " + REGENERATE).hasContent(rendered);
  }

  @Test
  void kubectlBuildsTheSameObjects() throws Exception {
    assumeTrue(Commands.installed("kubectl"), "kubectl is not installed");
    List<JsonNode> expected = Manifests.parse(rendered).objects();
    expected.forEach(object -> ((ObjectNode) object.get("metadata")).put("namespace", "roamcache"));
    assertThat(Manifests.parse(Commands.run("kubectl", "kustomize", folder.toString())).objects())
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}

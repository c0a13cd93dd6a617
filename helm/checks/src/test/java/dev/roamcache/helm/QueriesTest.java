package dev.roamcache.helm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alerts and the dashboard, as Prometheus reads them. */
class QueriesTest {
  @BeforeEach
  void needsPromtool() {
    assumeTrue(Commands.installed("promtool"), "promtool is not installed");
  }

  @Test
  void eachAlertFiresOnItsFaultAndNotInHealth() throws Exception {
    assertThat(Commands.run("promtool", "test", "rules", "src/test/resources/alerts-test.yaml"))
        .contains("SUCCESS");
  }

  @Test
  void everyPanelsQueryIsValid(@TempDir Path folder) throws Exception {
    JsonNode dashboard = Chart.YAML.readTree(Chart.FOLDER.resolve("files/dashboard.json").toFile());
    List<Map<String, String>> rules =
        dashboard.findValuesAsText("expr").stream()
            .map(
                query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "1m")))
            .toList();
    Path file = folder.resolve("rules.yaml");
    Chart.YAML.writeValue(
        file.toFile(), Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));
    assertThat(Commands.run("promtool", "check", "rules", "--lint=none", file.toString()))
        .contains(rules.size() + " rules found");
  }
}

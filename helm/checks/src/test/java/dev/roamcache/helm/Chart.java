package dev.roamcache.helm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The chart, with values laid over its own, as real Helm sees it. */
record Chart(ObjectNode values) {
  static final YAMLMapper YAML = new YAMLMapper();
  static final Path ROOT = Path.of(System.getProperty("roamcache.root"));
  static final Path FOLDER = ROOT.resolve("helm/roamcache");

  /** Marks test pods in place of Helm's annotation, with which helm-java would leave them out. */
  static final String HOOK = "rendered-hook";

  static Chart trial() {
    return new Chart(YAML.createObjectNode());
  }

  static Chart production() throws IOException {
    return trial().with(FOLDER.resolve("values-production.yaml"));
  }

  static Chart everyOption() throws IOException {
    return production().with(ROOT.resolve("helm/checks/src/test/resources/every-option.yaml"));
  }

  Chart with(Path file) throws IOException {
    return with(Files.readString(file));
  }

  Chart with(String yaml) throws IOException {
    return new Chart(merge(values.deepCopy(), YAML.readTree(yaml)));
  }

  Manifests render() throws IOException {
    return Manifests.parse(template("roamcache"));
  }

  String template(String release) throws IOException {
    Path copy = copy();
    Path file = copy.resolveSibling("given.yaml");
    YAML.writeValue(file.toFile(), values);
    Path hook = copy.resolve("templates/tests/_hook.tpl");
    Files.writeString(hook, Files.readString(hook).replace("helm.sh/hook", HOOK));
    try (MockApiServer emptyCluster = new MockApiServer()) {
      emptyCluster.writeKubeConfig(ownKubeConfig());
      return new Helm(copy)
          .template()
          .withName(release)
          .withNamespace("roamcache")
          .withValuesFile(file)
          .call();
    }
  }

  /** The values become the copy's defaults, because helm-java's lint takes none. */
  LintResult lint() throws IOException {
    Path copy = copy();
    Path defaults = copy.resolve("values.yaml");
    YAML.writeValue(defaults.toFile(), merge(trial().with(defaults).values, values));
    return new Helm(copy).lint().strict().call();
  }

  private static Path copy() throws IOException {
    Path copies = Files.createDirectories(ROOT.resolve("helm/checks/target/charts"));
    Path copy = Files.createTempDirectory(copies, "").resolve("roamcache");
    try (Stream<Path> files = Files.walk(FOLDER)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(FOLDER.relativize(file)));
      }
    }
    return copy;
  }

  private static Path ownKubeConfig() {
    Path own = ROOT.resolve("helm/checks/target/kubeconfig");
    if (!own.toString().equals(System.getenv("KUBECONFIG"))) {
      throw new IllegalStateException("set KUBECONFIG to " + own + ", as the pom does");
    }
    return own;
  }

  private static ObjectNode merge(ObjectNode base, JsonNode over) {
    for (var entry : over.properties()) {
      if (base.get(entry.getKey()) instanceof ObjectNode inner && entry.getValue().isObject()) {
        merge(inner, entry.getValue());
      } else {
        base.set(entry.getKey(), entry.getValue());
      }
    }
    return base;
  }
}

package dev.roamcache.helm;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Kubernetes objects, as they were written. */
record Manifests(List<JsonNode> objects) {
  static Manifests parse(String yaml) throws IOException {
    return new Manifests(
        Chart.YAML
            .readerFor(JsonNode.class)
            .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .<JsonNode>readValues(yaml)
            .readAll()
            .stream()
            .filter(JsonNode::isObject)
            .toList());
  }

  static String name(JsonNode object) {
    return object.at("/metadata/name").asText();
  }

  static String kind(JsonNode object) {
    return object.path("kind").asText();
  }

  /** The pod that a workload makes, or a pod itself. */
  static JsonNode pod(JsonNode workload) {
    return kind(workload).equals("Pod") ? workload : workload.at("/spec/template");
  }

  static JsonNode container(JsonNode workload) {
    return pod(workload).at("/spec/containers/0");
  }

  List<JsonNode> ofKind(String... kinds) {
    return objects.stream().filter(object -> List.of(kinds).contains(kind(object))).toList();
  }

  List<JsonNode> workloads() {
    return ofKind("StatefulSet", "Deployment", "Pod");
  }

  List<String> names(String kind) {
    return ofKind(kind).stream().map(Manifests::name).toList();
  }

  JsonNode get(String kind, String name) {
    return ofKind(kind).stream()
        .filter(object -> name(object).equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + kind + " is named " + name));
  }

  /** A Deployment's variables. One that comes from a Secret reads as {@code <name/key>}. */
  Map<String, String> env(String component) {
    Map<String, String> env = new LinkedHashMap<>();
    for (JsonNode variable : container(get("Deployment", "roamcache-" + component)).path("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      String reference =
          "<" + secret.path("name").asText() + "/" + secret.path("key").asText() + ">";
      env.put(variable.path("name").asText(), variable.path("value").asText(reference));
    }
    return env;
  }
}

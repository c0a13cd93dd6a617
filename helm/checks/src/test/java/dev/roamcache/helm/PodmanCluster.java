package dev.roamcache.helm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs rendered workloads under {@code podman kube play}, and does the parts of Kubernetes that
 * Podman lacks: Service names, volume claims and probes.
 */
final class PodmanCluster {
  private final Manifests manifests;
  private final Path folder;
  private final PodNetwork network;
  private final List<JsonNode> started = new ArrayList<>();

  PodmanCluster(String release, Manifests manifests, Path folder) throws Exception {
    this.manifests = manifests;
    this.folder = Files.createDirectories(folder);
    network = new PodNetwork(release);
    for (JsonNode workload : manifests.workloads()) {
      network.add(Manifests.name(workload));
    }
    List<String> hosts = new ArrayList<>();
    hosts.add("127.0.0.1 localhost " + Commands.run("uname", "-n"));
    manifests.names("Service").forEach(name -> hosts.add(network.address(name) + " " + name));
    Files.write(folder.resolve("hosts"), hosts);
    // Podman 4.3 reads a secretKeyRef only from a secret that holds the data as JSON.
    for (JsonNode secret : manifests.ofKind("Secret")) {
      Path data = Files.writeString(folder.resolve("secret.json"), secret.get("data").toString());
      Commands.run("podman", "secret", "create", Manifests.name(secret), data.toString());
    }
  }

  void start(JsonNode workload) throws Exception {
    String name = Manifests.name(workload);
    List<JsonNode> objects = new ArrayList<>(manifests.ofKind("ConfigMap"));
    objects.add(asPod(workload));
    Path file = folder.resolve(name + ".yaml");
    try (var out = Chart.YAML.writer().writeValues(file.toFile())) {
      out.writeAll(objects);
    }
    started.add(workload);
    Commands.run("nsenter", "--net=/run/netns/" + name, "podman", "kube", "play", file.toString());
  }

  private ObjectNode asPod(JsonNode workload) {
    ObjectNode pod = Manifests.pod(workload).deepCopy();
    pod.put("apiVersion", "v1").put("kind", "Pod");
    pod.withObject("/metadata").put("name", Manifests.name(workload));
    // A Podman pod cannot join a namespace, so Podman itself runs in the pod's, as its "host".
    pod.withObject("/spec").put("hostNetwork", true);
    // With the default, Podman 4.3 restarts an init container that succeeded.
    pod.withObject("/spec").put("restartPolicy", pod.at("/spec/restartPolicy").asText("OnFailure"));
    ArrayNode volumes = pod.withArray("/spec/volumes");
    for (String claim : workload.at("/spec/volumeClaimTemplates").findValuesAsText("name")) {
      volumes.addObject().put("name", claim).putObject("emptyDir");
    }
    // Podman would share an emptyDir among all pods that give it the same name.
    List<JsonNode> lists = new ArrayList<>(pod.findValues("volumeMounts"));
    lists.add(volumes);
    for (JsonNode list : lists) {
      list.forEach(
          each ->
              ((ObjectNode) each)
                  .put("name", Manifests.name(workload) + "-" + each.get("name").asText()));
    }
    volumes
        .addObject()
        .put("name", "hosts")
        .putObject("hostPath")
        .put("path", folder.resolve("hosts").toAbsolutePath().toString());
    for (JsonNode mounts : pod.findValues("volumeMounts")) {
      ((ArrayNode) mounts).addObject().put("name", "hosts").put("mountPath", "/etc/hosts");
    }
    // Podman would probe with a curl inside the container; passes() probes as a kubelet does.
    ((ObjectNode) Manifests.container(pod)).remove(List.of("livenessProbe", "startupProbe"));
    // It would also publish each container port on the host.
    ((ObjectNode) Manifests.container(pod)).remove("ports");
    return pod;
  }

  /** Whether a probe of the workload, such as {@code readinessProbe}, passes now or is absent. */
  boolean passes(JsonNode workload, String kind) throws Exception {
    JsonNode probe = Manifests.container(workload).path(kind);
    if (probe.has("httpGet")) {
      return curl(workload, probe.at("/httpGet/path").asText(), "--fail").status() == 0;
    }
    if (probe.has("tcpSocket")) {
      String socket = "/dev/tcp/" + authority(workload).replace(':', '/');
      return network.inside("bash", "-c", "exec 3<>" + socket).status() == 0;
    }
    if (probe.has("exec")) {
      String[] command = Chart.YAML.treeToValue(probe.at("/exec/command"), String[].class);
      return exec(workload, command).status() == 0;
    }
    return true;
  }

  Commands.Result curl(JsonNode workload, String path, String... options) throws Exception {
    List<String> command = new ArrayList<>(List.of("curl", "-sS", "--noproxy", "*", "-m", "20"));
    command.addAll(List.of(options));
    command.add("http://" + authority(workload) + path);
    return network.inside(command.toArray(String[]::new));
  }

  Commands.Result exec(JsonNode workload, String... command) throws Exception {
    String namespace = "--net=/run/netns/" + Manifests.name(workload);
    List<String> all =
        new ArrayList<>(List.of("nsenter", namespace, "podman", "exec", container(workload)));
    all.addAll(List.of(command));
    return Commands.attempt(all.toArray(String[]::new));
  }

  /** A Go template over {@code podman inspect}. */
  String inspect(JsonNode workload, String format) throws Exception {
    return Commands.run("podman", "inspect", "--format", format, container(workload));
  }

  String log(JsonNode workload) throws IOException, InterruptedException {
    return Commands.attempt("podman", "logs", container(workload)).output();
  }

  /** Keeps the logs, and removes all that this cluster made. */
  void remove() throws Exception {
    List<String> volumes = new ArrayList<>(List.of("podman", "volume", "rm", "--force"));
    for (JsonNode workload : started) {
      String name = Manifests.name(workload);
      Files.writeString(folder.resolve(name + ".log"), log(workload));
      Commands.attempt("podman", "pod", "rm", "--force", "--time=0", name);
      asPod(workload)
          .findParents("emptyDir")
          .forEach(each -> volumes.add(each.get("name").asText()));
    }
    volumes.addAll(manifests.names("ConfigMap"));
    Commands.attempt(volumes.toArray(String[]::new));
    for (String secret : manifests.names("Secret")) {
      Commands.attempt("podman", "secret", "rm", secret);
    }
    network.remove();
  }

  private String authority(JsonNode workload) {
    int port = Manifests.container(workload).at("/ports/0/containerPort").asInt();
    return network.address(Manifests.name(workload)) + ":" + port;
  }

  private static String container(JsonNode workload) {
    return Manifests.name(workload) + "-" + Manifests.container(workload).get("name").asText();
  }
}

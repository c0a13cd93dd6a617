package dev.roamcache.helm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A network namespace for each pod, on a bridge in one more. None has a route to the host. */
final class PodNetwork {
  private static final String SUBNET = "10.77.0.";

  private final String hub;
  private final Map<String, String> addresses = new LinkedHashMap<>();

  PodNetwork(String name) throws IOException, InterruptedException {
    hub = name + "-hub";
    ip("netns add %s", hub);
    ip("-n %s link add bridge up type bridge", hub);
    ip("-n %s address add %s1/24 dev bridge", hub, SUBNET);
  }

  /** Makes a pod's namespace, which has the pod's name. */
  void add(String pod) throws IOException, InterruptedException {
    int host = addresses.size() + 2;
    ip("netns add %s", pod);
    addresses.put(pod, SUBNET + host);
    ip("-n %s link add pod%d up master bridge type veth peer name eth0 netns %s", hub, host, pod);
    ip("-n %s address add %s/24 dev eth0", pod, address(pod));
    ip("-n %s link set eth0 up", pod);
    ip("-n %s link set lo up", pod);
  }

  String address(String pod) {
    return addresses.get(pod);
  }

  /** Runs a command where it reaches every pod. */
  Commands.Result inside(String... command) throws IOException, InterruptedException {
    List<String> all = new ArrayList<>(List.of("ip", "netns", "exec", hub));
    all.addAll(List.of(command));
    return Commands.attempt(all.toArray(String[]::new));
  }

  void remove() throws IOException, InterruptedException {
    for (String pod : addresses.keySet()) {
      ip("netns delete %s", pod);
    }
    ip("netns delete %s", hub);
  }

  private static void ip(String format, Object... values) throws IOException, InterruptedException {
    Commands.run(("ip " + format.formatted(values)).split(" "));
  }
}

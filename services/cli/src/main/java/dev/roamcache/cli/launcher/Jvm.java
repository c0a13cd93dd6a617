package dev.roamcache.cli.launcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How the launcher starts a Java process. */
final class Jvm {
  private Jvm() {}

  /** This process's {@code java}, with flags that keep a process small, then {@code flags}. */
  static List<String> command(String... flags) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(List.of(flags));
    return command;
  }
}

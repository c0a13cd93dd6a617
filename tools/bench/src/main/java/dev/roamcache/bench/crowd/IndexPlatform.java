package dev.roamcache.bench.crowd;

import dev.roamcache.launcher.LocalPlatform;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.tools.connection.Profile;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A temporary platform with shipped settings, and what can be seen of its client index from
 * outside.
 */
final class IndexPlatform implements AutoCloseable {
  static final String FIRST = "client-index";
  static final String SECOND = "client-index-2";

  private static final Pattern TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");

  private final LocalPlatform up;

  IndexPlatform(int replicas) throws IOException {
    System.err.println("Starting a temporary platform");
    up =
        LocalPlatform.start(
            Files.createTempDirectory("roamcache-"),
            List.of("--temporary", "--replicas", Integer.toString(replicas)),
            Map.of());
  }

  Profile profile() {
    return up.profile();
  }

  /** Empty between two runs of the replica. */
  Optional<ProcessHandle> process(String replica) {
    try {
      return ProcessHandle.of(Long.parseLong(runFile(replica + ".pid")));
    } catch (IOException | NumberFormatException betweenRuns) {
      return Optional.empty();
    }
  }

  /**
   * The megabytes of a replica's heap that a full collection leaves. It takes the JDK's {@code
   * jcmd}.
   */
  double liveHeapMb(String replica) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(
                jcmd, Long.toString(process(replica).orElseThrow().pid()), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    Matcher total =
        TOTAL.matcher(
            new String(histogram.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    if (!total.find()) {
      throw ErrorCode.UNAVAILABLE.because("jcmd gave no histogram of " + replica);
    }
    return Math.round(Long.parseLong(total.group(1)) * 10.0 / (1 << 20)) / 10.0;
  }

  /** The value of a metric with no labels, or -1 while the replica does not answer. */
  long metric(String replica, String name) {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + runFile(replica + ".port") + "/q/metrics")
            .toURL()
            .openConnection(Proxy.NO_PROXY)
            .getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + " "))
          .mapToLong(line -> (long) Double.parseDouble(line.substring(name.length())))
          .findAny()
          .orElse(-1);
    } catch (IOException down) {
      return -1;
    }
  }

  /** Runs a statement in the client index's schema, and gives its one number if it has one. */
  long state(String sql) throws SQLException {
    Profile master = profile();
    try (Connection state =
            new Profile(master.url(), master.token(), master.database() + "_state").connect();
        Statement statement = state.createStatement()) {
      state.setSchema("roamcache_client_index");
      return statement.execute(sql) && statement.getResultSet().next()
          ? statement.getResultSet().getLong(1)
          : 0;
    }
  }

  long storesDiskMb() throws SQLException {
    return state("SELECT (pg_total_relation_size('store') + pg_total_relation_size('hold')) >> 20");
  }

  long queuesDiskMb() throws SQLException {
    return state(
        """
        SELECT sum(pg_total_relation_size(inhrelid))::bigint >> 20 FROM pg_inherits
        WHERE inhparent IN ('entry'::regclass, 'queue'::regclass)""");
  }

  private String runFile(String name) throws IOException {
    return Files.readString(up.folder().resolve("run").resolve(name)).strip();
  }

  @Override
  public void close() {
    up.close();
  }
}

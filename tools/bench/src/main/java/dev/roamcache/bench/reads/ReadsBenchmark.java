package dev.roamcache.bench.reads;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.roamcache.bench.BenchContext;
import dev.roamcache.bench.Benchmark;
import dev.roamcache.client.Roamcache;
import dev.roamcache.launcher.Folders;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.tools.connection.Profile;
import dev.roamcache.tools.terminal.JsonOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * An application's everyday reads on a device, beside SQLite with the same indexes. {@code --set
 * rows=N} and {@code --set large=N} give the two sizes, and {@code large=0} skips the second.
 */
public final class ReadsBenchmark implements Benchmark {
  private static final int HEAP_MB = 64;
  private static final int FEWEST_ROWS = 100;
  private static final String DEVICE = "reader";

  @Override
  public String name() {
    return "reads";
  }

  @Override
  public String description() {
    return "look-ups, pages, joins and aggregates on a device, against SQLite";
  }

  @Override
  public Map<String, Object> run(BenchContext context)
      throws IOException, SQLException, InterruptedException {
    int rows = context.setting("rows", 100_000);
    int large = context.setting("large", 1_000_000);
    if (rows < FEWEST_ROWS || (large != 0 && large < rows)) {
      throw ErrorCode.INVALID.because(
          "--set rows takes at least " + FEWEST_ROWS + ", and --set large no fewer, or 0");
    }
    Profile profile = context.platform();
    Map<String, Object> figures = new TreeMap<>(Map.of("rows", rows, "heapMb", HEAP_MB));
    Path folder = Files.createTempDirectory("roamcache-bench-");
    try {
      Map<String, Timing> reads;
      try (PublishedShop shop = new PublishedShop(profile, rows, true)) {
        System.err.println("Timing the first sync");
        figures.put("firstSync", FirstSync.measure(profile, shop, folder));
        Path stores = load(shop, folder);
        figures.put("readAllMs", readAllMs(shop, stores));
        reads = time(shop, stores);
      }
      Timing byKey = Objects.requireNonNull(reads.get(Read.BY_KEY));
      figures.putAll(
          Map.of(
              "reads",
              reads,
              "cacheMicros",
              byKey.cacheMicros(),
              "sqliteMicros",
              byKey.sqliteMicros(),
              "ratio",
              byKey.ratio()));
      if (large > 0) {
        try (PublishedShop shop = new PublishedShop(profile, large, true)) {
          Map<String, Timing> larger = time(shop, load(shop, folder));
          figures.put(
              "large", Map.of("rows", large, "reads", larger, "growth", growth(reads, larger)));
        }
      }
      return figures;
    } finally {
      Folders.delete(folder);
    }
  }

  /** Fills a device's store and a SQLite database, and gives the folder that has both. */
  private static Path load(PublishedShop published, Path folder) throws IOException, SQLException {
    Shop shop = published.shop();
    System.err.println("Loading " + shop.rows() + " rows");
    Path stores = Files.createDirectory(folder.resolve(shop.prefix()));
    try (Roamcache device = published.open(DEVICE, stores.resolve(Reader.STORE));
        Connection sqlite = Shop.sqlite(stores.resolve(Reader.SQLITE))) {
      device.cache("SELECT * FROM " + shop.orders());
      device.cache("SELECT * FROM " + shop.lines());
      device.disconnect();
      shop.create(sqlite, true);
    }
    return stores;
  }

  private static long readAllMs(PublishedShop published, Path stores) {
    try (Roamcache device = published.open(DEVICE, stores.resolve(Reader.STORE))) {
      long start = System.nanoTime();
      int read = device.query("SELECT * FROM " + published.shop().lines()).size();
      if (read != published.shop().rows()) {
        throw ErrorCode.INTERNAL.because("the device holds only " + read + " rows");
      }
      return (System.nanoTime() - start) / 1_000_000;
    }
  }

  private static Map<String, Timing> time(PublishedShop published, Path stores)
      throws IOException, InterruptedException {
    System.err.println("Timing reads in a heap of " + HEAP_MB + " MB");
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx" + HEAP_MB + "m",
            "-XX:+UseSerialGC",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:+DisplayVMOutputToStderr",
            "-Xlog:disable",
            "-cp",
            System.getProperty("java.class.path"),
            Reader.class.getName(),
            published.url(),
            stores.toString(),
            published.shop().prefix(),
            String.valueOf(published.shop().rows()));
    command.environment().put(Reader.TOKEN_VARIABLE, published.token(DEVICE));
    Process reader = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try {
      byte[] printed = reader.getInputStream().readAllBytes();
      if (reader.waitFor() != 0) {
        throw ErrorCode.INTERNAL.because("the reads ended with status " + reader.exitValue());
      }
      return JsonOutput.MAPPER.readValue(printed, new TypeReference<Map<String, Timing>>() {});
    } finally {
      reader.destroy();
    }
  }

  /** How many times longer each read takes on the device at the larger size. */
  private static Map<String, Double> growth(Map<String, Timing> small, Map<String, Timing> large) {
    Map<String, Double> growth = new LinkedHashMap<>();
    large.forEach(
        (name, timing) ->
            growth.put(
                name,
                Timing.rounded(
                    timing.cacheMicros() / Objects.requireNonNull(small.get(name)).cacheMicros())));
    return growth;
  }
}

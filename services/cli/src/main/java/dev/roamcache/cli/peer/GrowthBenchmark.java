package dev.roamcache.cli.peer;

import dev.roamcache.cli.bench.BenchContext;
import dev.roamcache.cli.bench.Benchmark;
import dev.roamcache.client.Roamcache;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Time and memory at ten times the rows and ten times the segments. {@code bench peer} covers
 * devices.
 */
public final class GrowthBenchmark implements Benchmark {
  @Override
  public String name() {
    return "growth";
  }

  @Override
  public String description() {
    return "a device's time and memory at ten times the rows and segments";
  }

  @Override
  public Map<String, Object> run(BenchContext context) throws SQLException {
    Map<String, Object> figures = new LinkedHashMap<>();
    try (Items items = new Items(context.platform(), 100_000)) {
      for (int rows : List.of(10_000, 100_000)) {
        figures.put(rows + " rows", Bulk.best(items, rows, null));
        figures.put(rows + " rows held", hold(items, 1, rows));
      }
      int fewer = context.setting("segments", 30);
      for (int segments : List.of(fewer, 10 * fewer)) {
        figures.put(segments + " segments held", hold(items, segments, 50));
      }
    }
    return figures;
  }

  private static Map<String, Long> hold(Items items, int segments, int rowsEach) {
    long before = heap();
    long start = System.nanoTime();
    try (Roamcache device = Roamcache.open(items.device(UUID.randomUUID().toString()))) {
      for (int i = 0; i < segments; i++) {
        device.cache(items.range(), 100 * i, 100 * i + rowsEach);
      }
      long millis = (System.nanoTime() - start) / 1_000_000;
      return new TreeMap<>(
          Map.of(
              "loadMs",
              millis,
              "heapKb",
              (heap() - before) / 1024,
              "bytesUp",
              device.stats().bytesUp()));
    }
  }

  private static long heap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}

package dev.roamcache.bench.reads;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.tools.terminal.JsonOutput;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** The process that times the reads. It is apart from the benchmark's so that its heap is small. */
public final class Reader {
  static final String STORE = "cache.db";
  static final String SQLITE = "direct.db";
  static final String TOKEN_VARIABLE = "ROAMCACHE_BENCH_TOKEN";

  private static final int CHECKED_KEYS = 200;
  private static final int ROUNDS = 5;
  private static final long WARM_UP_NANOS = 1_000_000_000;
  private static final long ROUND_NANOS = 200_000_000;

  /** Gives every value of an answer as a Java object. */
  private interface Side {
    List<? extends List<?>> rows(int key) throws SQLException;
  }

  private Reader() {}

  /** Takes the URL, the stores' folder, and the shop's prefix and size. Prints JSON. */
  public static void main(String[] arguments) throws SQLException {
    Path folder = Path.of(arguments[1]);
    Shop shop = new Shop(arguments[2], Integer.parseInt(arguments[3]));
    String token = Objects.requireNonNull(System.getenv(TOKEN_VARIABLE));
    Map<String, Timing> timings = new LinkedHashMap<>();
    try (Roamcache device =
            Roamcache.open(Options.of(arguments[0], token).file(folder.resolve(STORE)));
        Connection sqlite = Shop.sqlite(folder.resolve(SQLITE))) {
      device.disconnectNow();
      for (Read read : Read.on(shop)) {
        try (PreparedStatement select = sqlite.prepareStatement(read.sql())) {
          timings.put(read.name(), time(read, device, select));
        }
      }
    }
    JsonOutput.print(timings);
  }

  private static Timing time(Read read, Roamcache device, PreparedStatement select)
      throws SQLException {
    Side cache =
        key -> (read.keys() == 0 ? device.query(read.sql()) : device.query(read.sql(), key)).rows();
    List<Boolean> isText = cache.rows(0).get(0).stream().map(String.class::isInstance).toList();
    Side sqlite =
        key -> {
          if (read.keys() > 0) {
            select.setInt(1, key);
          }
          return rows(select, isText);
        };
    Random keys = new Random(0);
    for (int i = 0; i < (read.keys() == 0 ? 1 : CHECKED_KEYS); i++) {
      int key = draw(read, keys);
      if (!cache.rows(key).equals(sqlite.rows(key))) {
        throw ErrorCode.INTERNAL.because(
            "the device and SQLite differ on " + read.sql() + " for " + key);
      }
    }
    micros(read, cache, 0, WARM_UP_NANOS);
    micros(read, sqlite, 0, WARM_UP_NANOS / 2);
    double cached = Double.MAX_VALUE;
    double direct = Double.MAX_VALUE;
    for (int round = 1; round <= ROUNDS; round++) {
      cached = Math.min(cached, micros(read, cache, round, ROUND_NANOS));
      direct = Math.min(direct, micros(read, sqlite, round, ROUND_NANOS));
    }
    return Timing.of(cached, direct);
  }

  private static List<List<Object>> rows(PreparedStatement select, List<Boolean> isText)
      throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    try (ResultSet found = select.executeQuery()) {
      while (found.next()) {
        List<Object> row = new ArrayList<>(isText.size());
        for (int column = 1; column <= isText.size(); column++) {
          row.add(isText.get(column - 1) ? found.getString(column) : found.getLong(column));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  /** The mean time of a read. Each round draws other keys, the same for both sides. */
  private static double micros(Read read, Side side, int round, long nanos) throws SQLException {
    Random keys = new Random(round);
    long start = System.nanoTime();
    long elapsed;
    int reads = 0;
    do {
      if (side.rows(draw(read, keys)).isEmpty()) {
        throw ErrorCode.INTERNAL.because("no rows came from " + read.sql());
      }
      reads++;
      elapsed = System.nanoTime() - start;
    } while (elapsed < nanos);
    return elapsed / 1000.0 / reads;
  }

  private static int draw(Read read, Random keys) {
    return read.keys() == 0 ? 0 : keys.nextInt(read.keys());
  }
}

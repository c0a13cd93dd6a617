package dev.roamcache.bench.reads;

import dev.roamcache.client.Roamcache;
import dev.roamcache.tools.connection.Profile;
import java.nio.file.Path;
import java.sql.SQLException;

/** How long a new device takes to load a shop's lines, with its two indexes and with none. */
record FirstSync(long indexedMs, long plainMs, double ratio) {
  private static final int ROUNDS = 3;

  static FirstSync measure(Profile profile, PublishedShop indexed, Path folder)
      throws SQLException {
    long indexedMs = Long.MAX_VALUE;
    long plainMs = Long.MAX_VALUE;
    try (PublishedShop plain = new PublishedShop(profile, indexed.shop().rows(), false)) {
      for (int round = 0; round < ROUNDS; round++) {
        plainMs = Math.min(plainMs, load(plain, "plain-" + round, folder));
        indexedMs = Math.min(indexedMs, load(indexed, "indexed-" + round, folder));
      }
    }
    return new FirstSync(indexedMs, plainMs, Timing.rounded((double) indexedMs / plainMs));
  }

  private static long load(PublishedShop published, String name, Path folder) {
    String lines = published.shop().lines();
    try (Roamcache device = published.open(name, folder.resolve(name + ".db"))) {
      long start = System.nanoTime();
      device.cache("SELECT * FROM " + lines);
      return (System.nanoTime() - start) / 1_000_000;
    }
  }
}

package dev.roamcache.jdbc;

import dev.roamcache.client.Receipt;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** A chain of warnings. It is bounded, since most programs never clear a connection's. */
final class Warnings {
  private static final int MOST = 100;

  private @Nullable SQLWarning first;
  private int count;

  static SQLWarning incomplete() {
    return new SQLWarning(
        "the answer is incomplete: rows may be missing, and a NULL may stand for a value that the device does not have yet",
        "01R02");
  }

  synchronized void add(SQLWarning warning) {
    if (count == MOST) {
      return;
    }
    count++;
    if (first == null) {
      first = warning;
    } else {
      first.setNextWarning(warning);
    }
  }

  void addIfTentative(Receipt receipt) {
    if (!receipt.committed()) {
      add(
          new SQLWarning(
              "transaction "
                  + receipt.tid()
                  + " is tentative: the master has yet to commit it, and may abort it",
              "01R01"));
    }
  }

  synchronized @Nullable SQLWarning first() {
    return first;
  }

  synchronized void clear() {
    first = null;
    count = 0;
  }
}

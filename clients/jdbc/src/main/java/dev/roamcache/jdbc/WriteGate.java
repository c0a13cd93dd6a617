package dev.roamcache.jdbc;

import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Lets one connection at a time have the cache's transaction. The cache would make the others wait
 * too, but out of reach of a statement's timeout and of {@code cancel()}.
 */
final class WriteGate {
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);
  private static final long LOOK_EVERY_MS = 20;

  private @Nullable Thread holder;

  synchronized void enter(Execution execution) throws SQLException {
    if (holder == Thread.currentThread()) {
      throw Errors.of(
          Errors.BUSY,
          "this thread has a transaction open on another connection, and a cache runs one at a time");
    }
    long start = System.nanoTime();
    while (holder != null) {
      execution.requireWanted();
      if (System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
        throw Errors.of(
            Errors.BUSY, "another connection's transaction is still open on this cache");
      }
      try {
        wait(LOOK_EVERY_MS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Errors.of(Errors.CANCELLED, "the wait for another transaction was interrupted");
      }
    }
    holder = Thread.currentThread();
  }

  synchronized void leave() {
    holder = null;
    notifyAll();
  }
}

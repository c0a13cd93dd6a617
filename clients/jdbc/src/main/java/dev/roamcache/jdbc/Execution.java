package dev.roamcache.jdbc;

import dev.roamcache.client.Cancellation;
import dev.roamcache.client.QueryLimits;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Receipt;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One call of a statement or a batch: its time, its cancellation, and what it has given so far. */
final class Execution {
  /** What one command gave: rows, a count of rows written, or both. */
  record Outcome(Command command, long count, @Nullable QueryResult answer) {}

  private final long start = System.nanoTime();
  private final int seconds;
  private final Cancellation cancellation = new Cancellation();
  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<Receipt> receipts = new ArrayList<>();
  private volatile boolean cancelled;

  /**
   * An execution that may take so many seconds; with 0, as long as the connection's limits allow.
   */
  Execution(int seconds) {
    this.seconds = seconds;
  }

  /** The outcomes of the commands that stand, in order. */
  List<Outcome> outcomes() {
    return outcomes;
  }

  /** The commits that it made. */
  List<Receipt> receipts() {
    return receipts;
  }

  void cancel() {
    cancelled = true;
    cancellation.cancel();
  }

  void requireWanted() throws SQLException {
    if (cancelled) {
      throw Errors.of(Errors.CANCELLED, "the statement was cancelled");
    }
    if (isLate()) {
      throw Errors.timeout("the statement ran past its timeout of " + seconds + " s", null);
    }
  }

  /** The limits of the next command, which has what is left of the time. */
  QueryLimits limits(QueryLimits base) {
    QueryLimits limits = base.withCancellation(cancellation);
    return seconds == 0
        ? limits
        : limits.withTime(Duration.ofNanos(Math.max(nanosLeft(), 1_000_000)));
  }

  private boolean isLate() {
    return seconds > 0 && nanosLeft() <= 0;
  }

  private long nanosLeft() {
    return TimeUnit.SECONDS.toNanos(seconds) - (System.nanoTime() - start);
  }
}

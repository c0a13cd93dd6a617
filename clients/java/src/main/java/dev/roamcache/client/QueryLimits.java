package dev.roamcache.client;

import dev.roamcache.core.query.Mode;
import dev.roamcache.protocol.error.ErrorCode;
import java.time.Duration;

/**
 * What running one statement on the device may take. Past a limit it fails as {@code limit}, and
 * changes nothing. Waiting for the network does not count. Each method gives a new object.
 */
public final class QueryLimits {
  /** 20 seconds, and half the heap or 512 MiB, whichever is less. */
  public static final QueryLimits DEFAULT = new QueryLimits(Mode.Bounds.DEFAULT);

  private static final Duration LONGEST = Duration.ofDays(365);

  final Mode.Bounds bounds;

  private QueryLimits(Mode.Bounds bounds) {
    this.bounds = bounds;
  }

  /** These limits with another time. */
  public QueryLimits withTime(Duration time) {
    requirePositive(!time.isNegative() && !time.isZero(), time);
    return new QueryLimits(
        new Mode.Bounds(
            (time.compareTo(LONGEST) > 0 ? LONGEST : time).toNanos(),
            bounds.bytes(),
            bounds.cancelled()));
  }

  /** These limits with another bound on what a statement keeps in memory, its answer included. */
  public QueryLimits withMemory(long bytes) {
    requirePositive(bytes > 0, bytes);
    return new QueryLimits(new Mode.Bounds(bounds.nanos(), bytes, bounds.cancelled()));
  }

  /** These limits, for statements that can be cancelled. */
  public QueryLimits withCancellation(Cancellation cancellation) {
    return new QueryLimits(
        new Mode.Bounds(bounds.nanos(), bounds.bytes(), cancellation::isCancelled));
  }

  private static void requirePositive(boolean positive, Object limit) {
    if (!positive) {
      throw new RoamcacheException(
          ErrorCode.INVALID.because("a limit must be above zero, and is " + limit));
    }
  }
}

package dev.roamcache.index.delivery;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Decides how long to let changes gather before the next round of pushes. Under light load, not at
 * all. Once pushes come faster than a set rate, rounds are spaced so that each carries more.
 */
final class Pace {
  private static final long NANOS_PER_PUSH = TimeUnit.MILLISECONDS.toNanos(1);
  private static final long BURST = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(100);

  private final LongSupplier nanoClock;
  private long paidUntil;

  Pace(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    this.paidUntil = nanoClock.getAsLong() - BURST;
  }

  /** The nanoseconds to pause after a round with this many pushes. */
  long pauseAfter(int pushes) {
    long now = nanoClock.getAsLong();
    long debt = Math.max(paidUntil - now, -BURST) + pushes * NANOS_PER_PUSH;
    paidUntil = now + Math.min(debt, LONGEST_PAUSE);
    return pushes == 0 ? 0 : Math.max(0, paidUntil - now);
  }
}

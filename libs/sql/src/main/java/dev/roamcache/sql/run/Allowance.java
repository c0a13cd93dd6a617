package dev.roamcache.sql.run;

import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * What one run of a statement may use.
 *
 * @param clock nanoseconds since any fixed moment
 */
public record Allowance(LongSupplier clock, long nanos, long bytes, BooleanSupplier cancelled) {
  /** For expressions alone, whose work is in proportion to their size. */
  public static final Allowance EXPRESSIONS = new Allowance(() -> 0, 1, 256 << 20, () -> false);
}

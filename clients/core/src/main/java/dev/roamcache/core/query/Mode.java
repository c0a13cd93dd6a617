package dev.roamcache.core.query;

import dev.roamcache.core.host.Host;
import dev.roamcache.protocol.offline.Policy;
import dev.roamcache.sql.run.Allowance;
import java.util.function.BooleanSupplier;

/** The caller's choices for a query or transaction. */
public record Mode(Consistency consistency, boolean partial, Policy policy, Bounds bounds) {
  public static final Mode DEFAULT =
      new Mode(Consistency.AUTO, false, Policy.SEMANTIC, Bounds.DEFAULT);

  /**
   * What running one statement may take.
   *
   * @param bytes 0 for a share of the host's heap
   */
  public record Bounds(long nanos, long bytes, BooleanSupplier cancelled) {
    public static final Bounds DEFAULT = new Bounds(20_000_000_000L, 0, () -> false);

    private static final long MOST_BYTES = 512 << 20;

    Allowance on(Host host) {
      return new Allowance(
          host.time()::nanos,
          nanos,
          bytes > 0 ? bytes : Math.min(MOST_BYTES, host.heapBytes() / 2),
          cancelled);
    }
  }

  public Mode with(Consistency other) {
    return new Mode(other, partial, policy, bounds);
  }

  public Mode with(Policy other) {
    return new Mode(consistency, partial, other, bounds);
  }

  public Mode with(Bounds other) {
    return new Mode(consistency, partial, policy, other);
  }

  public Mode withPartial(boolean other) {
    return new Mode(consistency, other, policy, bounds);
  }
}

package dev.roamcache.sql.run;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Context;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of one run of a plan. The plan itself never changes. */
public final class Frame implements Context {
  private static final int STEPS_BETWEEN_CHECKS = 2048;

  /** The current value of each slot. */
  public final @Nullable Object[] slots;

  /** What operators keep between calls, each at a place that the planner gave it. */
  final @Nullable Object[] cells;

  private final @Nullable Object[] parameters;
  private final LongSupplier now;
  private final Allowance allowance;
  private final long start;
  private long untilCheck = STEPS_BETWEEN_CHECKS;
  private long held;

  /** Counts the memory of one operator, so that it can give it all back. */
  final class Account implements Context, AutoCloseable {
    private long own;

    @Override
    public long now() {
      return Frame.this.now();
    }

    @Override
    public void work(long steps) {
      Frame.this.work(steps);
    }

    @Override
    public void require(long bytes) {
      Frame.this.require(bytes);
    }

    @Override
    public void hold(long bytes) {
      Frame.this.hold(bytes);
      own += bytes;
    }

    @Override
    public void close() {
      held -= own;
      own = 0;
    }
  }

  public Frame(
      int slotCount,
      int cellCount,
      @Nullable Object[] parameters,
      LongSupplier now,
      Allowance allowance) {
    slots = new Object[slotCount];
    cells = new Object[cellCount];
    this.parameters = parameters;
    this.now = now;
    this.allowance = allowance;
    start = allowance.clock().getAsLong();
  }

  public @Nullable Object parameter(int index) {
    return parameters[index];
  }

  Account account() {
    return new Account();
  }

  /** What a cell holds, which is made on its first use. */
  @SuppressWarnings("unchecked")
  <T> T cell(int cell, Supplier<T> maker) {
    Object known = cells[cell];
    if (known == null) {
      known = maker.get();
      cells[cell] = known;
    }
    return (T) known;
  }

  @Override
  public long now() {
    return now.getAsLong();
  }

  @Override
  public void work(long steps) {
    untilCheck -= steps;
    if (untilCheck < 0) {
      check();
    }
  }

  public void check() {
    untilCheck = STEPS_BETWEEN_CHECKS;
    if (allowance.cancelled().getAsBoolean()) {
      throw ErrorCode.CANCELLED.because("the statement was cancelled");
    }
    if (allowance.clock().getAsLong() - start > allowance.nanos()) {
      throw ErrorCode.LIMIT.because(
          "the statement ran past its time limit of " + allowance.nanos() / 1_000_000 + " ms");
    }
  }

  long room() {
    return allowance.bytes() - held;
  }

  @Override
  public void require(long bytes) {
    if (bytes > room()) {
      throw ErrorCode.LIMIT.because(
          "the statement needs more than its memory limit of "
              + (allowance.bytes() >> 10)
              + " KiB");
    }
  }

  @Override
  public void hold(long bytes) {
    require(bytes);
    held += bytes;
  }
}

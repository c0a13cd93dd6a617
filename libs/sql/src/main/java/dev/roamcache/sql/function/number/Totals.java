package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The running states of {@code count}, {@code sum} and {@code avg}. */
final class Totals {
  private Totals() {}

  static final class Count implements Body.Accumulator {
    private long count;

    @Override
    public void add(Arguments arguments) {
      count++;
    }

    @Override
    public Object result() {
      return count;
    }
  }

  /** Adds in a long, and carries into a decimal only when that would overflow. */
  static final class OfIntegers implements Body.Accumulator {
    private final Base result;
    private final boolean mean;
    private BigDecimal carried = BigDecimal.ZERO;
    private long sum;
    private long count;

    OfIntegers(Base result, boolean mean) {
      this.result = result;
      this.mean = mean;
    }

    @Override
    public void add(Arguments arguments) {
      long value = arguments.whole(0);
      long next = sum + value;
      if (((sum ^ next) & (value ^ next)) < 0) {
        if (result == Base.INT8) {
          throw Faults.outOfRange(result);
        }
        carried = carried.add(BigDecimal.valueOf(sum));
        next = value;
      }
      sum = next;
      count++;
    }

    @Override
    public @Nullable Object result() {
      if (count == 0) {
        return null;
      }
      if (result == Base.INT8) {
        return sum;
      }
      BigDecimal total = carried.add(BigDecimal.valueOf(sum));
      return mean ? Decimals.divide(total, BigDecimal.valueOf(count)) : total;
    }
  }

  static final class OfDecimals implements Body.Accumulator {
    private final boolean mean;
    private BigDecimal sum = BigDecimal.ZERO;
    private double special;
    private long count;

    OfDecimals(boolean mean) {
      this.mean = mean;
    }

    @Override
    public void add(Arguments arguments) {
      if (arguments.value(0) instanceof BigDecimal exact) {
        sum = sum.add(exact);
      } else {
        special += arguments.real(0);
      }
      count++;
    }

    @Override
    public @Nullable Object result() {
      if (count == 0) {
        return null;
      }
      if (special != 0) {
        return special;
      }
      BigDecimal total = Decimals.checked(sum);
      return mean ? Decimals.divide(total, BigDecimal.valueOf(count)) : total;
    }
  }

  static final class OfFloats implements Body.Accumulator {
    private final Base type;
    private double sum;
    private boolean any;

    OfFloats(Base type) {
      this.type = type;
    }

    @Override
    public void add(Arguments arguments) {
      sum = any ? Floats.apply('+', type, sum, arguments.real(0)) : arguments.real(0);
      any = true;
    }

    @Override
    public @Nullable Object result() {
      return any ? sum : null;
    }
  }
}

package dev.roamcache.sql.function.number;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.time.Intervals;
import dev.roamcache.sql.type.Interval;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates of {@code WITHIN GROUP}. Their direct arguments come first, and rows come sorted.
 */
final class OrderedSets {
  private static final int BYTES_PER_VALUE = 40;

  private OrderedSets() {}

  static void addTo(Library library) {
    library.aggregate("percentile_cont(float8, float8) float8", () -> new Percentile(true));
    library.aggregate("percentile_cont(float8, interval) interval", () -> new Percentile(true));
    library.aggregate("percentile_disc(float8, T) T", () -> new Percentile(false));
    library.aggregate("mode(T) T", Mode::new);
  }

  private static final class Percentile implements Body.Accumulator {
    private final boolean continuous;
    private final List<Object> values = new ArrayList<>();
    private double fraction;

    Percentile(boolean continuous) {
      this.continuous = continuous;
    }

    @Override
    public void add(Arguments arguments) {
      fraction = arguments.real(0);
      if (!(fraction >= 0 && fraction <= 1)) {
        throw ErrorCode.INVALID.because("the percentile " + fraction + " is not between 0 and 1");
      }
      Object value = arguments.value(1);
      arguments
          .context()
          .hold(BYTES_PER_VALUE + (value instanceof String text ? 2L * text.length() : 0));
      values.add(value);
    }

    @Override
    public @Nullable Object result() {
      if (values.isEmpty()) {
        return null;
      }
      if (!continuous) {
        return values.get(Math.max(0, (int) Math.ceil(fraction * values.size()) - 1));
      }
      double place = fraction * (values.size() - 1);
      double share = place - Math.floor(place);
      Object low = values.get((int) place);
      if (share == 0) {
        return low;
      }
      Object high = values.get((int) place + 1);
      if (low instanceof Interval from) {
        return Intervals.plus(Intervals.times(Intervals.minus((Interval) high, from), share), from);
      }
      return (Double) low + share * ((Double) high - (Double) low);
    }
  }

  /** The first of the longest runs of equal values. */
  private static final class Mode implements Body.Accumulator {
    private @Nullable Object current;
    private @Nullable Object best;
    private long run;
    private long longest;

    @Override
    public void add(Arguments arguments) {
      if (current == null || arguments.form(0).compare(current, arguments.value(0)) != 0) {
        current = arguments.value(0);
        run = 0;
      }
      if (++run > longest) {
        longest = run;
        best = current;
      }
    }

    @Override
    public @Nullable Object result() {
      return best;
    }
  }
}

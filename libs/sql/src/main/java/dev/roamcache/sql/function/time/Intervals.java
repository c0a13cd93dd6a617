package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import org.jspecify.annotations.Nullable;

/** Arithmetic on intervals. */
public final class Intervals {
  private static final int DAY_SECONDS = 86_400;

  private Intervals() {}

  public static Interval plus(Interval a, Interval b) {
    if (!a.isFinite() || !b.isFinite()) {
      return infinite(outline(a) + outline(b));
    }
    long micros = a.micros() + b.micros();
    if (((a.micros() ^ micros) & (b.micros() ^ micros)) < 0) {
      throw outOfRange();
    }
    return of((long) a.months() + b.months(), (long) a.days() + b.days(), micros);
  }

  public static Interval minus(Interval a, Interval b) {
    if (!a.isFinite() || !b.isFinite()) {
      return infinite(outline(a) - outline(b));
    }
    long micros = a.micros() - b.micros();
    if (((a.micros() ^ b.micros()) & (a.micros() ^ micros)) < 0) {
      throw outOfRange();
    }
    return of((long) a.months() - b.months(), (long) a.days() - b.days(), micros);
  }

  static Interval negate(Interval value) {
    return minus(Interval.ZERO, value);
  }

  public static Interval times(Interval value, double factor) {
    return value.isFinite() && Double.isFinite(factor)
        ? spilled(value.months() * factor, value.days() * factor, value.micros() * factor)
        : infinite(outline(value) * factor);
  }

  static Interval divide(Interval value, double divisor) {
    if (divisor == 0) {
      throw ErrorCode.INVALID.because("division by zero");
    }
    return value.isFinite()
        ? spilled(value.months() / divisor, value.days() / divisor, value.micros() / divisor)
        : infinite(outline(value) / divisor);
  }

  /** Moves fractions of months into days and of days into time, rounding where PostgreSQL does. */
  private static Interval spilled(double months, double days, double micros) {
    if (!fits(months, 0x1p31) || !fits(days, 0x1p31)) {
      throw outOfRange();
    }
    double extraDays = toSixPlaces((months - (int) months) * 30);
    double seconds = toSixPlaces((days - (int) days + extraDays - (int) extraDays) * DAY_SECONDS);
    int carried = (int) (seconds / DAY_SECONDS);
    double time = Math.rint(micros + (seconds - carried * DAY_SECONDS) * Interval.SECOND);
    if (!fits(time, 0x1p63)) {
      throw outOfRange();
    }
    return of((long) months, (long) days + carried + (long) extraDays, (long) time);
  }

  /** Turns 24 hours into a day, and gives days and time one sign. */
  static Interval justifyHours(Interval value) {
    if (!value.isFinite()) {
      return value;
    }
    long days = Math.toIntExact(value.days() + value.micros() / Interval.DAY);
    long micros = value.micros() % Interval.DAY;
    int borrowed = borrowed(days, micros);
    return of(value.months(), days - borrowed, micros + borrowed * Interval.DAY);
  }

  /** Turns 30 days into a month, and gives months and days one sign. */
  static Interval justifyDays(Interval value) {
    if (!value.isFinite()) {
      return value;
    }
    long months = Math.addExact(value.months(), value.days() / 30);
    int days = value.days() % 30;
    int borrowed = borrowed(months, days);
    return of(months - borrowed, days + borrowed * 30L, value.micros());
  }

  static Interval justify(Interval value) {
    if (!value.isFinite()) {
      return value;
    }
    long days = value.months() * 30L + value.days() + value.micros() / Interval.DAY;
    long micros = value.micros() % Interval.DAY;
    int borrowed = borrowed(days, micros);
    return of((days - borrowed) / 30, (days - borrowed) % 30, micros + borrowed * Interval.DAY);
  }

  /** A finite interval, if it can be one. */
  static Interval of(long months, long days, long micros) {
    Interval value = new Interval((int) months, (int) days, micros);
    if (value.months() != months || value.days() != days || !value.isFinite()) {
      throw outOfRange();
    }
    return value;
  }

  /** The infinity of this sign. NaN, from infinities that cancel, is an error. */
  static Interval infinite(double sign) {
    if (Double.isNaN(sign)) {
      throw outOfRange();
    }
    return sign > 0 ? Interval.INFINITY : Interval.MINUS_INFINITY;
  }

  /** An infinity as a float, and of any other interval its sign. */
  static double outline(Interval value) {
    return value.signum() * (value.isFinite() ? 1 : Double.POSITIVE_INFINITY);
  }

  private static int borrowed(long larger, long smaller) {
    return Long.signum(larger) * Long.signum(smaller) < 0 ? Long.signum(larger) : 0;
  }

  private static boolean fits(double value, double limit) {
    return value >= -limit && value < limit;
  }

  private static double toSixPlaces(double value) {
    return Math.rint(value * 1e6) / 1e6;
  }

  private static Failure outOfRange() {
    return Dates.outOfRange("interval");
  }

  /** The state of {@code sum} and {@code avg}. */
  static final class Total implements Body.Accumulator {
    private final boolean mean;
    private Interval sum = Interval.ZERO;
    private double infinities;
    private long count;

    Total(boolean mean) {
      this.mean = mean;
    }

    @Override
    public void add(Arguments arguments) {
      Interval value = (Interval) arguments.value(0);
      count++;
      if (value.isFinite()) {
        sum = plus(sum, value);
      } else {
        infinities += outline(value);
      }
    }

    @Override
    public @Nullable Object result() {
      if (count == 0) {
        return null;
      }
      return infinities != 0 ? infinite(infinities) : mean ? divide(sum, (double) count) : sum;
    }
  }
}

package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.LocalDate;

/** Dates, times and intervals from numbers. */
final class Constructors {
  private Constructors() {}

  /** From the first three arguments. A negative year is BC. */
  static long date(Arguments call) {
    int year = (int) call.whole(0);
    if (year == 0) {
      throw ErrorCode.INVALID.because("there is no year 0");
    }
    return Dates.days(
        LocalDate.of(year < 0 ? year + 1 : year, (int) call.whole(1), (int) call.whole(2)));
  }

  static long time(Arguments call, int first) {
    long hours = call.whole(first);
    long minutes = call.whole(first + 1);
    double micros = Math.rint(call.real(first + 2) * Interval.SECOND);
    long time = hours * Interval.HOUR + minutes * Interval.MINUTE + (long) micros;
    if (hours < 0
        || hours > 24
        || minutes < 0
        || minutes > 59
        || !(micros >= 0 && micros <= Interval.MINUTE)
        || time > Interval.DAY) {
      throw Dates.outOfRange("time");
    }
    return time;
  }

  static long timestamp(Arguments call, Zone zone) {
    long days = date(call);
    long time = time(call, 3);
    Dates.timestamp(days, time);
    return zone.toInstant(days, time);
  }

  /** From years, months, weeks, days, hours, minutes and seconds, as far as they are given. */
  static Interval interval(Arguments call) {
    int[] parts = new int[6];
    for (int i = 0; i < Math.min(parts.length, call.count()); i++) {
      parts[i] = (int) call.whole(i);
    }
    double micros = call.count() > parts.length ? Math.rint(call.real(6) * Interval.SECOND) : 0;
    if (!(micros >= -0x1p63 && micros < 0x1p63)) {
      throw Dates.outOfRange("interval");
    }
    return Intervals.of(
        Math.addExact(Math.multiplyExact(parts[0], 12), parts[1]),
        Math.addExact(Math.multiplyExact(parts[2], 7), parts[3]),
        Math.addExact(parts[4] * Interval.HOUR + parts[5] * Interval.MINUTE, (long) micros));
  }

  static long ofEpoch(double seconds) {
    if (Double.isNaN(seconds)) {
      throw ErrorCode.INVALID.because("a timestamp cannot be NaN");
    }
    return Double.isInfinite(seconds)
        ? Dates.infinity(seconds > 0)
        : Dates.checkedTimestamp(
            (long) Math.rint((seconds - Dates.UNIX_DAYS * 86_400) * Interval.SECOND));
  }
}

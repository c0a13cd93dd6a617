package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Arithmetic on dates, times and timestamps. */
final class Timestamps {
  private Timestamps() {}

  /** Adds months, then days, by the zone's calendar, and then the time. */
  static long plus(long timestamp, Interval span, Zone zone) {
    if (!span.isFinite() || !Dates.isFinite(timestamp)) {
      double sum = outline(timestamp) + Intervals.outline(span);
      if (Double.isNaN(sum)) {
        throw Dates.outOfRange("timestamp");
      }
      return Dates.infinity(sum > 0);
    }
    long moved = timestamp;
    if (span.months() != 0) {
      long local = zone.toLocal(moved);
      long days = Dates.days(Dates.dateOf(local).plusMonths(span.months()));
      moved = zone.toInstant(days, Dates.timeOf(local));
    }
    if (span.days() != 0) {
      long local = zone.toLocal(moved);
      moved = zone.toInstant(Math.floorDiv(local, Interval.DAY) + span.days(), Dates.timeOf(local));
    }
    long sum = moved + span.micros();
    if (((moved ^ sum) & (span.micros() ^ sum)) < 0) {
      throw Dates.outOfRange("timestamp");
    }
    return Dates.checkedTimestamp(sum);
  }

  static Interval between(long end, long start) {
    return Dates.isFinite(end) && Dates.isFinite(start)
        ? Intervals.justifyHours(new Interval(0, 0, Math.subtractExact(end, start)))
        : Intervals.infinite(outline(end) - outline(start));
  }

  /** The difference field by field. A borrowed month is as long as the earlier one's. */
  static Interval age(long end, long start) {
    if (!Dates.isFinite(end) || !Dates.isFinite(start)) {
      return between(end, start);
    }
    if (end < start) {
      return Intervals.negate(age(start, end));
    }
    LocalDate from = Dates.dateOf(start);
    LocalDate to = Dates.dateOf(end);
    long micros = Dates.timeOf(end) - Dates.timeOf(start);
    int days = to.getDayOfMonth() - from.getDayOfMonth() - (micros < 0 ? 1 : 0);
    int months = (to.getYear() - from.getYear()) * 12 + to.getMonthValue() - from.getMonthValue();
    return days < 0
        ? new Interval(months - 1, days + from.lengthOfMonth(), Dates.timeOf(micros))
        : new Interval(months, days, Dates.timeOf(micros));
  }

  static long plusDays(long date, long days) {
    return Dates.isFinite(date) ? Dates.checkedDate(date + days) : date;
  }

  static long daysBetween(long end, long start) {
    if (!Dates.isFinite(end) || !Dates.isFinite(start)) {
      throw ErrorCode.INVALID.because("infinite dates cannot be subtracted");
    }
    return end - start;
  }

  static long at(long date, long time) {
    return Dates.isFinite(date) ? Dates.timestamp(date, time) : date;
  }

  /** Moves a time around the clock, forwards if the sign is 1 and backwards if it is -1. */
  static long turn(long time, Interval span, int sign) {
    if (!span.isFinite()) {
      throw ErrorCode.INVALID.because("a time cannot be moved by an infinite interval");
    }
    return Dates.timeOf(time + sign * span.micros());
  }

  /** The start of the stride that holds a timestamp. */
  static long bin(Interval stride, long timestamp, long origin) {
    if (!Dates.isFinite(timestamp)) {
      return timestamp;
    }
    if (!Dates.isFinite(origin)) {
      throw Dates.outOfRange("origin");
    }
    if (stride.months() != 0 || stride.signum() <= 0) {
      throw ErrorCode.INVALID.because(
          "a stride must be finite, greater than zero, and without months or years");
    }
    long width = Math.addExact(Math.multiplyExact(stride.days(), Interval.DAY), stride.micros());
    long into = Math.floorMod(Math.subtractExact(timestamp, origin), width);
    return Dates.checkedTimestamp(Math.subtractExact(timestamp, into));
  }

  /** Whether two periods share a moment. An end that is NULL could be anywhere. */
  static @Nullable Boolean overlap(
      @Nullable Long a, @Nullable Long b, @Nullable Long c, @Nullable Long d) {
    Long first = earlier(a, b);
    Long second = earlier(c, d);
    if (first == null || second == null) {
      return null;
    }
    Long firstEnd = a == null || b == null ? null : Math.max(a, b);
    Long secondEnd = c == null || d == null ? null : Math.max(c, d);
    Long earlierEnd = first < second ? firstEnd : secondEnd;
    if (!first.equals(second) && earlierEnd != null && Math.max(first, second) < earlierEnd) {
      return true;
    }
    return firstEnd == null || secondEnd == null ? null : first.equals(second);
  }

  private static @Nullable Long earlier(@Nullable Long a, @Nullable Long b) {
    return a == null || (b != null && b < a) ? b : a;
  }

  private static double outline(long timestamp) {
    return Dates.isFinite(timestamp) ? 0 : timestamp * Double.POSITIVE_INFINITY;
  }
}

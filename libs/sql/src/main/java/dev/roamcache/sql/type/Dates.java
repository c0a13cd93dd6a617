package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import java.time.LocalDate;

/** The ranges of dates and timestamps, and their places in the calendar. */
public final class Dates {
  /** The Julian day of 2000-01-01. Day 0 is the first that PostgreSQL holds. */
  public static final long JULIAN_2000 = 2_451_545;

  /** The days from 1970 to 2000. */
  public static final long UNIX_DAYS = 10_957;

  private static final long END_OF_DATES = 2_145_031_949;
  private static final long END_OF_TIMESTAMPS = 106_751_983;

  private Dates() {}

  /** Whether a date or a timestamp is neither of the infinities. */
  public static boolean isFinite(long value) {
    return value != Long.MAX_VALUE && value != Long.MIN_VALUE;
  }

  public static long infinity(boolean positive) {
    return positive ? Long.MAX_VALUE : Long.MIN_VALUE;
  }

  public static long checkedDate(long days) {
    if (days < -JULIAN_2000 || days >= END_OF_DATES) {
      throw outOfRange("date");
    }
    return days;
  }

  public static long checkedTimestamp(long micros) {
    if (micros < -JULIAN_2000 * Interval.DAY || micros >= END_OF_TIMESTAMPS * Interval.DAY) {
      throw outOfRange("timestamp");
    }
    return micros;
  }

  /** The timestamp at which a date begins. */
  public static long midnight(long days) {
    return isFinite(days) ? timestamp(days, 0) : days;
  }

  public static long timestamp(long days, long micros) {
    if (Math.abs(days) > END_OF_TIMESTAMPS + 1) {
      throw outOfRange("timestamp");
    }
    return checkedTimestamp(days * Interval.DAY + micros);
  }

  public static LocalDate date(long days) {
    return LocalDate.ofEpochDay(days + UNIX_DAYS);
  }

  public static long days(LocalDate date) {
    return date.toEpochDay() - UNIX_DAYS;
  }

  public static LocalDate dateOf(long timestamp) {
    return date(Math.floorDiv(timestamp, Interval.DAY));
  }

  public static long timeOf(long timestamp) {
    return Math.floorMod(timestamp, Interval.DAY);
  }

  /** The Thursday of a date's week, which decides the week's ISO year and number. */
  public static LocalDate thursday(LocalDate date) {
    return date.plusDays(4 - date.getDayOfWeek().getValue());
  }

  public static int isoWeek(LocalDate date) {
    return (thursday(date).getDayOfYear() + 6) / 7;
  }

  public static Failure outOfRange(String type) {
    return ErrorCode.INVALID.because("the " + type + " is out of range");
  }
}

package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Map;

/**
 * The fields that {@link DateScanner} found, by pattern. As in PostgreSQL, zero means not given.
 */
final class ScannedDate {
  private final Map<String, Long> fields = new HashMap<>();
  private boolean west;
  private long grain = 1;

  void set(String pattern, long value) {
    if (get(pattern) != 0 && get(pattern) != value) {
      throw ErrorCode.INVALID.because("the text has conflicting values for " + pattern);
    }
    fields.put(pattern, value);
  }

  void setWest(boolean isWest) {
    west = isWest;
  }

  void keepDigits(int digits) {
    grain = DatePrinter.tenTo(6 - digits);
  }

  long toDate() {
    time();
    offset();
    return Dates.checkedDate(days());
  }

  long toTimestamp() {
    long micros = Dates.timestamp(days(), time() - offset());
    return Long.signum(micros) * ((Math.abs(micros) + grain / 2) / grain * grain);
  }

  private long days() {
    long signed = get("BC") == 0 ? get("YYYY") : -get("YYYY");
    int year = (int) (signed < 0 ? signed + 1 : signed);
    boolean monthOrDay = get("MM") != 0 || get("DD") != 0;
    if ((get("J") != 0 && (monthOrDay || get("DDD") != 0)) || (get("DDD") != 0 && monthOrDay)) {
      throw ErrorCode.UNSUPPORTED.because(
          "a format with J or DDD and another day or month is not supported");
    }
    if (get("J") != 0) {
      return get("J") - Dates.JULIAN_2000;
    }
    if (get("DDD") != 0) {
      if (year == 0 && get("BC") == 0) {
        throw ErrorCode.INVALID.because("a day of the year needs a year");
      }
      return Dates.days(LocalDate.ofYearDay(year, (int) get("DDD")));
    }
    LocalDate first = LocalDate.of(year, get("MM") == 0 ? 1 : (int) get("MM"), 1);
    // Without a year the month's length is not checked, and a day too many runs into the next.
    long day = within("DD", signed == 0 ? 31 : first.lengthOfMonth());
    return Dates.days(first) + Math.max(0, day - 1);
  }

  private long time() {
    long seconds = get("SSSS");
    long hour = get("HH") == 0 ? seconds / 3600 : get("HH");
    long minute = get("MI") == 0 ? seconds / 60 % 60 : get("MI");
    long second = get("SS") == 0 ? seconds % 60 : get("SS");
    if (get("HH12") != 0) {
      if (hour < 1 || hour > 12) {
        throw ErrorCode.INVALID.because("the hour " + hour + " is not on the 12-hour clock");
      }
      hour = hour % 12 + 12 * get("PM");
    }
    long fraction = get("MS") * 1000 + get("US");
    if (fraction < 0 || fraction >= Interval.SECOND) {
      throw Dates.outOfRange("fraction of a second");
    }
    return LocalTime.of((int) hour, (int) minute, (int) second).toSecondOfDay() * Interval.SECOND
        + fraction;
  }

  private long offset() {
    return (west ? -1 : 1) * (within("TZH", 15) * 60 + within("TZM", 59)) * Interval.MINUTE;
  }

  private long within(String pattern, int most) {
    if (get(pattern) < 0 || get(pattern) > most) {
      throw Dates.outOfRange("value for " + pattern);
    }
    return get(pattern);
  }

  private long get(String pattern) {
    return fields.getOrDefault(pattern, 0L);
  }
}

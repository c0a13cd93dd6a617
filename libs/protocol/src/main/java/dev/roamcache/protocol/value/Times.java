package dev.roamcache.protocol.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as days and timestamps as microseconds since 2000, times as microseconds of the day. */
public final class Times {
  private static final long DAY = 86_400_000_000L;
  private static final long DAYS_TO_2000 = 10_957;
  private static final int MICRO_DIGITS = 6;
  private static final long UNUSUAL = Long.MIN_VALUE;
  private static final String CLOCK = "(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(\\.\\d{1,18})?)?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern STAMP =
      Pattern.compile(
          "(\\d{4,7})-(\\d\\d?)-(\\d\\d?)(?:[ T]"
              + CLOCK
              + ")? ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d){0,2})?( BC)?",
          Pattern.CASE_INSENSITIVE);

  private Times() {}

  /** Reads ISO 8601 or PostgreSQL's output. A timestamp with no zone is taken as UTC. */
  public static long parse(Kind kind, String text) {
    long usual = parseUsual(kind, text);
    return usual == UNUSUAL ? parseAny(kind, text) : usual;
  }

  /** Reads PostgreSQL's output for the years 1 to 9999, which is nearly all that a store holds. */
  private static long parseUsual(Kind kind, String text) {
    if (kind == Kind.TIME) {
      return usualClock(text, 0, text.length());
    }
    if (text.length() < 10 || text.charAt(4) != '-' || text.charAt(7) != '-') {
      return UNUSUAL;
    }
    int year = digits(text, 0, 4);
    int month = digits(text, 5, 7);
    int day = digits(text, 8, 10);
    if (year < 1 || month < 0 || day < 0) {
      return UNUSUAL;
    }
    long clock = 0;
    if (text.length() > 10) {
      int end = text.length() - (text.endsWith("+00") ? 3 : 0);
      clock = text.charAt(10) == ' ' ? usualClock(text, 11, end) : UNUSUAL;
    }
    // Only now is it sure that no BC follows, which would move the leap years.
    if (clock == UNUSUAL) {
      return UNUSUAL;
    }
    long days = LocalDate.of(year, month, day).toEpochDay() - DAYS_TO_2000;
    return kind == Kind.DATE ? days : days * DAY + clock;
  }

  private static long usualClock(String text, int start, int end) {
    int places = end - start - 9;
    if (places < -1 || text.charAt(start + 2) != ':' || text.charAt(start + 5) != ':') {
      return UNUSUAL;
    }
    int fraction = 0;
    if (places >= 0) {
      if (places == 0 || places > MICRO_DIGITS || text.charAt(start + 8) != '.') {
        return UNUSUAL;
      }
      fraction = digits(text, start + 9, end);
      for (int i = places; i < MICRO_DIGITS; i++) {
        fraction *= 10;
      }
    }
    int hours = digits(text, start, start + 2);
    int minutes = digits(text, start + 3, start + 5);
    int seconds = digits(text, start + 6, start + 8);
    if ((hours | minutes | seconds | fraction) < 0 || hours > 23 || minutes > 59 || seconds > 59) {
      return UNUSUAL;
    }
    return ((hours * 60 + minutes) * 60 + seconds) * 1_000_000L + fraction;
  }

  /** The number in a stretch of text, or -1 if that is not all digits. */
  private static int digits(String text, int start, int end) {
    int value = 0;
    for (int i = start; i < end; i++) {
      int digit = text.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value * 10 + digit;
    }
    return value;
  }

  private static long parseAny(Kind kind, String text) {
    if (kind == Kind.TIME) {
      return clock(matched(TIME, text), 1);
    }
    if (text.equalsIgnoreCase("infinity")) {
      return Long.MAX_VALUE;
    }
    if (text.equalsIgnoreCase("-infinity")) {
      return Long.MIN_VALUE;
    }
    Matcher parts = matched(STAMP, text);
    int year = number(parts, 1);
    if (year == 0) {
      throw new DateTimeException("there is no year 0");
    }
    long days =
        LocalDate.of(parts.group(9) == null ? year : 1 - year, number(parts, 2), number(parts, 3))
                .toEpochDay()
            - DAYS_TO_2000;
    if (kind == Kind.DATE) {
      return days;
    }
    long micros = Math.addExact(Math.multiplyExact(days, DAY), clock(parts, 4));
    String zone = parts.group(8);
    boolean shifted =
        kind == Kind.TIMESTAMPTZ && zone != null && !Character.isLetter(zone.charAt(0));
    return shifted ? micros - ZoneOffset.of(zone).getTotalSeconds() * 1_000_000L : micros;
  }

  /** A time with as many digits in its seconds as a {@link DataType#size()} allows. */
  static long rounded(long micros, int size) {
    if (size < 1 || size > MICRO_DIGITS || isInfinite(micros)) {
      return micros;
    }
    long unit = (long) Math.pow(10, MICRO_DIGITS + 1 - size);
    return Long.signum(micros) * ((Math.abs(micros) + unit / 2) / unit * unit);
  }

  /** PostgreSQL's output for a value. */
  public static String format(Kind kind, long value) {
    if (kind == Kind.TIME) {
      return formatClock(value);
    }
    if (isInfinite(value)) {
      return value > 0 ? "infinity" : "-infinity";
    }
    LocalDate date = date(kind == Kind.DATE ? value : Math.floorDiv(value, DAY));
    int year = date.getYear();
    StringBuilder text = new StringBuilder(32);
    padded(text, year > 0 ? year : 1 - year, 1000).append('-');
    padded(text, date.getMonthValue(), 10).append('-');
    padded(text, date.getDayOfMonth(), 10);
    if (kind != Kind.DATE) {
      appendClock(text.append(' '), Math.floorMod(value, DAY));
    }
    return text.append(kind == Kind.TIMESTAMPTZ ? "+00" : "")
        .append(year > 0 ? "" : " BC")
        .toString();
  }

  /** The ISO 8601 form of PostgreSQL's output. Infinities keep their names. */
  public static String iso(Kind kind, String text) {
    long value = parse(kind, text);
    if (kind == Kind.TIME || isInfinite(value)) {
      return text;
    }
    if (kind == Kind.DATE) {
      return date(value).toString();
    }
    return date(Math.floorDiv(value, DAY))
        + "T"
        + formatClock(Math.floorMod(value, DAY))
        + (kind == Kind.TIMESTAMPTZ ? "Z" : "");
  }

  /** PostgreSQL's output for an instant. */
  public static String of(Instant instant) {
    return format(Kind.TIMESTAMPTZ, micros(instant));
  }

  public static long micros(Instant instant) {
    return instant.getEpochSecond() * 1_000_000 - DAYS_TO_2000 * DAY + instant.getNano() / 1000;
  }

  private static boolean isInfinite(long value) {
    return value == Long.MAX_VALUE || value == Long.MIN_VALUE;
  }

  private static LocalDate date(long days) {
    return LocalDate.ofEpochDay(days + DAYS_TO_2000);
  }

  private static Matcher matched(Pattern pattern, String text) {
    Matcher parts = pattern.matcher(text);
    if (!parts.matches()) {
      throw new DateTimeException("not ISO 8601");
    }
    return parts;
  }

  private static int number(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static long clock(Matcher parts, int first) {
    String fraction = parts.group(first + 3);
    int minutes = number(parts, first + 1);
    int seconds = number(parts, first + 2);
    long micros =
        ((number(parts, first) * 60L + minutes) * 60 + seconds) * 1_000_000
            + (fraction == null ? 0 : (long) Math.rint(Double.parseDouble(fraction) * 1e6));
    if (minutes > 59 || seconds > 60 || micros > DAY) {
      throw new DateTimeException("no such time");
    }
    return micros;
  }

  private static String formatClock(long micros) {
    return appendClock(new StringBuilder(), micros).toString();
  }

  private static StringBuilder appendClock(StringBuilder text, long micros) {
    int seconds = (int) (micros / 1_000_000);
    padded(text, seconds / 3600, 10).append(':');
    padded(text, seconds / 60 % 60, 10).append(':');
    padded(text, seconds % 60, 10);
    int fraction = (int) (micros % 1_000_000);
    text.append(fraction == 0 ? "" : ".");
    for (int place = 100_000; fraction > 0; place /= 10) {
      text.append((char) ('0' + fraction / place));
      fraction %= place;
    }
    return text;
  }

  /** Appends a number with as many digits as {@code least} has, or more. */
  private static StringBuilder padded(StringBuilder text, int value, int least) {
    for (int place = least; place > 1 && value < place; place /= 10) {
      text.append('0');
    }
    return text.append(value);
  }
}

package dev.roamcache.sql.type;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads intervals such as {@code 1 day 02:03}, {@code @ 3 hours ago} and {@code 1-2 3 4:05}. */
final class IntervalReader {
  private static final int MOST_FIELDS = 25;
  private static final int MOST_CHARACTERS = 256;

  /** A field runs as far as it would in a date, so {@code 1h30m} is four and {@code 1hr30m} two. */
  private static final Pattern FIELD =
      Pattern.compile(
          "\\d+:[\\d:.]*|\\d+-\\d[\\d-]*|\\d+\\.\\d+(?:\\.[\\d.]*)?|\\d+[-/.][a-z\\d]*|\\d+|\\.\\d*"
              + "|(?:mon|mm|dec|[dhmsy])(?=[+\\d])|[a-z]+(?:[-/.+\\d][-+/_.:a-z\\d]*)?"
              + "|[+-]\\s*(?:\\d[\\d:.-]*|[a-z]+)");

  private static final Pattern FILLER = Pattern.compile("[\\s!-*,/:-@\\[-`{-~]*");
  private static final Pattern CLOCK =
      Pattern.compile("([+-]?)(\\d+):(\\d*)(?::(\\d*))?(\\.\\d*)?");
  private static final Pattern NUMBER = Pattern.compile("([+-]?)(\\d*)(?:-(\\d*)|(\\.\\d*))?");

  private final IntervalParts parts = new IntervalParts();
  private final Set<Unit> seen = new HashSet<>();
  private Unit unit = Unit.SECOND;

  private IntervalReader() {}

  static Interval read(String text) {
    List<String> fields = fields(text.toLowerCase(Locale.ROOT));
    return switch (String.join(" ", fields)) {
      case "infinity", "+infinity" -> Interval.INFINITY;
      case "-infinity" -> Interval.MINUS_INFINITY;
      default -> new IntervalReader().sum(fields);
    };
  }

  private static List<String> fields(String text) {
    List<String> fields = new ArrayList<>();
    Matcher field = FIELD.matcher(text);
    int end = 0;
    int characters = 0;
    while (field.find()) {
      require(FILLER.matcher(text.substring(end, field.start())).matches());
      String found = field.group().replaceAll("\\s", "");
      fields.add(found);
      characters += found.length() + 1;
      require(fields.size() <= MOST_FIELDS && characters <= MOST_CHARACTERS);
      end = field.end();
    }
    require(FILLER.matcher(text.substring(end)).matches());
    return fields;
  }

  /** Goes from the right, since a unit follows its number. */
  private Interval sum(List<String> fields) {
    boolean ago = !fields.isEmpty() && fields.get(fields.size() - 1).equals("ago");
    boolean numberDue = false;
    for (int i = fields.size() - (ago ? 2 : 1); i >= 0; i--) {
      String field = fields.get(i);
      Unit named = Unit.named(field);
      if (named != null) {
        require(!numberDue);
        unit = named;
      } else if (field.contains(":")) {
        clock(matched(CLOCK, field));
      } else {
        require(!ago || i < fields.size() - 2 || field.indexOf('-', 1) > 0);
        number(matched(NUMBER, field));
      }
      numberDue = named != null;
    }
    require(!numberDue && !seen.isEmpty());
    if (ago) {
      parts.negate();
    }
    return parts.sum();
  }

  private void clock(Matcher clock) {
    boolean noHours = clock.group(4) == null && clock.group(5) != null;
    long hours = noHours ? 0 : whole(clock.group(2));
    long minutes = whole(clock.group(noHours ? 2 : 3));
    long seconds = whole(clock.group(noHours ? 3 : 4));
    require(minutes < 60 && seconds <= 60);
    long rest =
        minutes * Interval.MINUTE
            + seconds * Interval.SECOND
            + (long) Math.rint(fraction(clock.group(5)) * 1e6);
    long micros = Math.addExact(Math.multiplyExact(hours, Interval.HOUR), rest);
    parts.setClock("-".equals(clock.group(1)) ? -micros : micros);
    claim(Unit.HOUR, Unit.MINUTE, Unit.SECOND, Unit.MILLISECOND, Unit.MICROSECOND);
    unit = Unit.DAY;
  }

  private void number(Matcher number) {
    int sign = "-".equals(number.group(1)) ? -1 : 1;
    long whole = whole(number.group(1) + number.group(2));
    double fraction = sign * fraction(number.group(4));
    if (number.group(3) != null) {
      long months = whole(number.group(3));
      require(months < 12);
      whole = Math.addExact(Math.multiplyExact(whole, 12L), sign * months);
      unit = Unit.MONTH;
    }
    parts.add(unit, whole, fraction);
    claim(unit);
    if (unit == Unit.SECOND && fraction != 0) {
      claim(Unit.MILLISECOND, Unit.MICROSECOND);
    }
    unit = unit == Unit.HOUR ? Unit.DAY : unit;
  }

  private void claim(Unit... units) {
    for (Unit each : units) {
      require(seen.add(each));
    }
  }

  private static long whole(@Nullable String digits) {
    return digits == null || digits.isEmpty() ? 0 : Long.parseLong(digits);
  }

  private static double fraction(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits + "0");
  }

  private static Matcher matched(Pattern pattern, String field) {
    Matcher matcher = pattern.matcher(field);
    require(matcher.matches());
    return matcher;
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException();
    }
  }
}

package dev.roamcache.sql.type;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads ISO 8601's durations: {@code P1Y2M3DT4H}, {@code P0001-02-03T04:00} and the compact form.
 */
final class IsoIntervalReader {
  private static final String NUMBER = "(-?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)";
  private static final Pattern MARKED = Pattern.compile(NUMBER + "([YMWDHS])");
  private static final Half DATE =
      new Half("YMDW", List.of(Unit.YEAR, Unit.MONTH, Unit.DAY, Unit.WEEK), "-", 8);
  private static final Half TIME =
      new Half("HMS", List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND), ":", 6);

  private IsoIntervalReader() {}

  static Interval read(String text) {
    if (text.length() < 2) {
      throw new IllegalArgumentException();
    }
    IntervalParts parts = new IntervalParts();
    String[] halves = text.substring(1).split("T", -1);
    for (int i = 0; i < halves.length; i++) {
      if (i > 0 && i < halves.length - 1 && halves[i].matches(".*[\\d.]")) {
        throw new IllegalArgumentException();
      }
      (i == 0 ? DATE : TIME).read(halves[i], parts);
    }
    return parts.sum();
  }

  /** What stands before the T, or after it. */
  private record Half(String letters, List<Unit> units, String separator, int compactDigits) {
    void read(String text, IntervalParts parts) {
      if (text.matches("-?\\d{" + compactDigits + "}(\\.\\d*)?")) {
        double value = Double.parseDouble(text);
        long whole = (long) value;
        parts.add(units.get(0), whole / 10_000, 0);
        parts.add(units.get(1), whole / 100 % 100, 0);
        parts.add(units.get(2), whole % 100, 0);
        parts.add(separator.equals("-") ? Unit.DAY : Unit.MICROSECOND, 0, value - whole);
        return;
      }
      String more = "(?:" + separator + NUMBER + ")?";
      Matcher listed = Pattern.compile(NUMBER + more + more).matcher(text);
      if (listed.matches()) {
        for (int i = 0; i < 3 && listed.group(i + 1) != null; i++) {
          add(parts, units.get(i), listed.group(i + 1));
        }
        return;
      }
      Matcher marked = MARKED.matcher(text);
      for (int at = 0; at < text.length(); at = marked.end()) {
        if (!marked.find() || marked.start() != at || !letters.contains(marked.group(2))) {
          throw new IllegalArgumentException();
        }
        add(parts, units.get(letters.indexOf(marked.group(2))), marked.group(1));
      }
    }

    private static void add(IntervalParts parts, Unit unit, String number) {
      double value = Double.parseDouble(number);
      if (Math.abs(value) > 1e15) {
        throw new ArithmeticException();
      }
      parts.add(unit, (long) value, value - (long) value);
    }
  }
}

package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Times;

/** Intervals, printed in the {@code postgres} style and ordered with months of 30 days. */
final class IntervalForm implements Form {
  private record Length(long days, long micros) {}

  @Override
  public Object parse(String text) {
    try {
      return text.startsWith("P") ? IsoIntervalReader.read(text) : IntervalReader.read(text);
    } catch (ArithmeticException e) {
      throw ErrorCode.INVALID.because(Input.quoted(text) + " is out of range for type interval", e);
    } catch (IllegalArgumentException e) {
      throw ErrorCode.INVALID.because(Input.quoted(text) + " is not a valid interval", e);
    }
  }

  @Override
  public String format(Object value) {
    Interval interval = (Interval) value;
    if (!interval.isFinite()) {
      return interval.months() > 0 ? "infinity" : "-infinity";
    }
    StringBuilder text = new StringBuilder();
    int[] counts = {interval.months() / 12, interval.months() % 12, interval.days()};
    String[] units = {" year", " mon", " day"};
    String plus = "";
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        text.append(counts[i] > 0 ? plus : "").append(counts[i]).append(units[i]);
        text.append(counts[i] == 1 ? " " : "s ");
        plus = counts[i] < 0 ? "+" : "";
      }
    }
    long micros = interval.micros();
    if (micros == 0 && text.length() > 0) {
      return text.substring(0, text.length() - 1);
    }
    long hours = Math.abs(micros / Interval.HOUR);
    text.append(micros < 0 ? "-" : plus).append(hours < 10 ? "0" : "").append(hours);
    return text + Times.format(Kind.TIME, Math.abs(micros % Interval.HOUR)).substring(2);
  }

  @Override
  public int compare(Object a, Object b) {
    Interval left = (Interval) a;
    Interval right = (Interval) b;
    int byDays = Long.compare(left.wholeDays(), right.wholeDays());
    return byDays != 0 ? byDays : Long.compare(left.restOfDay(), right.restOfDay());
  }

  @Override
  public Object key(Object value) {
    return new Length(((Interval) value).wholeDays(), ((Interval) value).restOfDay());
  }
}

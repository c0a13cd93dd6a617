package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** {@code to_char} of a number. */
final class NumberPrinter {
  /** Stands where a float has no digit left for a place. PostgreSQL's text ends there. */
  private static final char END = 0;

  private final NumberTemplate format;
  private final boolean negative;
  private final boolean filled;
  private final boolean brackets;
  private final int decimals;
  private final String digits;

  /** The places before the first digit. */
  private final int blanks;

  /** In fill mode, the index of the last character of {@link #digits} that is shown; else -1. */
  private final int lastShown;

  private final int lastPlace;
  private final StringBuilder text = new StringBuilder();
  private boolean signDue;
  private boolean afterDigit;
  private int place;
  private int next;

  private NumberPrinter(NumberTemplate format, BigDecimal rounded, boolean negative) {
    this.format = format;
    this.negative = negative;
    filled = format.has("FM");
    brackets = format.has("PR") && (negative || !filled);
    decimals = rounded.scale();
    String plain = rounded.abs().toPlainString();
    int spare = format.wholePlaces - (plain.length() - (decimals > 0 ? decimals + 1 : 0));
    digits = spare < 0 ? "#".repeat(format.wholePlaces) + "." + "#".repeat(decimals) : plain;
    blanks = Math.max(0, spare);
    signDue =
        !format.has("MI")
            && !format.has("SG")
            && (negative || !filled || format.has("S") || format.has("PL"));
    lastShown = filled && format.point ? lastShown(digits, format.zeroPlaces - blanks) : -1;
    lastPlace =
        format.wholePlaces + decimals - (signDue || blanks > 0 ? 1 : 2) + (format.point ? 1 : 0);
  }

  static String print(Arguments call) {
    call.context().require(100L * call.text(1).length());
    NumberTemplate format = call.remembered(call.text(1), NumberTemplate::new);
    Object value = call.value(0);
    if (!(value instanceof Double real)) {
      BigDecimal exact =
          value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
      BigDecimal rounded = exact.setScale(format.decimalPlaces, RoundingMode.HALF_UP);
      return new NumberPrinter(format, rounded, rounded.signum() < 0).print();
    }
    if (!Double.isFinite(real)) {
      throw ErrorCode.UNSUPPORTED.because("to_char of NaN or an infinity is not supported");
    }
    BigDecimal exact = new BigDecimal(real);
    int trusted =
        (call.type(0).is(Base.FLOAT4) ? 6 : 15)
            - exact.setScale(0, RoundingMode.HALF_EVEN).precision();
    int scale = Math.max(0, Math.min(format.decimalPlaces, trusted));
    return new NumberPrinter(
            format, exact.setScale(scale, RoundingMode.HALF_EVEN), real < 0 || 1 / real < 0)
        .print();
  }

  private static int lastShown(String digits, int lastZero) {
    if (digits.indexOf('.') < 0) {
      return -1;
    }
    int last = digits.length() - 1;
    while (last > lastZero && digits.charAt(last) == '0') {
      last--;
    }
    return last;
  }

  private String print() {
    String blank = filled ? "" : " ";
    for (Template.Part part : format.parts) {
      switch (part.pattern()) {
        case "" -> text.append(part.text());
        case "9", "0", ".", "D" -> fillPlace(part.pattern().equals("0"), blank);
        case ",", "G" -> text.append(afterDigit ? "," : blank);
        case "L" -> text.append(' ');
        case "MI" -> text.append(negative ? "-" : blank);
        case "PL" -> text.append(negative ? blank : "+");
        case "SG" -> text.append(negative ? '-' : '+');
        default -> {}
      }
    }
    int end = text.indexOf(String.valueOf(END));
    return end < 0 ? text.toString() : text.substring(0, end);
  }

  private void fillPlace(boolean zero, String blank) {
    // The 0 of 0.5 is left out, unless nothing else would be shown.
    boolean loneZero =
        format.firstZero == Integer.MAX_VALUE
            && next == 0
            && digits.charAt(0) == '0'
            && decimals > 0;
    boolean endsAtPoint = lastShown >= 0 && digits.charAt(lastShown) == '.';
    if (signDue && (place >= blanks || place == format.firstZero) && (!loneZero || endsAtPoint)) {
      leadingSign(blank);
    }
    afterDigit = false;
    if (place < blanks) {
      afterDigit = place >= format.firstZero;
      text.append(afterDigit ? "0" : blank);
    } else {
      char digit = next < digits.length() ? digits.charAt(next) : END;
      if (loneZero) {
        text.append(endsAtPoint ? "0" : blank);
      } else if (digit == '.' || lastShown < 0 || next <= lastShown || zero) {
        text.append(digit);
        afterDigit = digit != '.';
      }
      next = Math.min(next + 1, digits.length());
    }
    if (place == lastPlace && next != lastShown) {
      trailingSign();
    }
    place++;
  }

  private void leadingSign(String blank) {
    if (!format.has("S")) {
      text.append(!negative ? blank : brackets ? "<" : "-");
      signDue = false;
    } else if (format.signLeads()) {
      text.append(negative ? '-' : '+');
      signDue = false;
    }
  }

  private void trailingSign() {
    if (brackets && !signDue) {
      text.append(negative ? '>' : ' ');
    } else if (format.has("S") && !format.signLeads()) {
      text.append(negative ? '-' : '+');
    }
  }
}

package dev.roamcache.protocol.value;

import dev.roamcache.protocol.error.ErrorCode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads and prints numbers as PostgreSQL does. */
public final class Numbers {
  private static final int MOST_WHOLE_DIGITS = 131_072;
  private static final int MOST_FRACTION_DIGITS = 16_383;

  private Numbers() {}

  /** Whether a number in output form is neither infinite nor NaN. */
  public static boolean isFinite(String text) {
    return !text.endsWith("y") && !text.endsWith("N");
  }

  /** The output form of an infinity or NaN, or null if the input is none of them. */
  static @Nullable String special(String input) {
    return switch (input.trim().toLowerCase(Locale.ROOT)) {
      case "nan" -> "NaN";
      case "inf", "+inf", "infinity", "+infinity" -> "Infinity";
      case "-inf", "-infinity" -> "-Infinity";
      default -> null;
    };
  }

  /** Reads a decimal, refusing exponents that would take unbounded memory to write out. */
  public static BigDecimal decimal(String input) {
    if (input.length() > MOST_WHOLE_DIGITS + MOST_FRACTION_DIGITS) {
      throw new NumberFormatException();
    }
    BigDecimal value = new BigDecimal(input.trim());
    if (value.scale() > MOST_FRACTION_DIGITS
        || (long) value.precision() - value.scale() > MOST_WHOLE_DIGITS) {
      throw new NumberFormatException();
    }
    return value.scale() < 0 ? value.setScale(0) : value;
  }

  /** Prints a float with the fewest digits that read back as the same value. */
  public static String formatFloat(Kind kind, double exact) {
    boolean single = kind == Kind.REAL;
    double value = single ? (float) exact : exact;
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value == 0) {
      return 1 / value < 0 ? "-0" : "0";
    }
    String brief = brief(single, value);
    if (brief != null) {
      return brief;
    }
    // If fewer digits than a normal float always keeps are enough, rounding to that many finds
    // them.
    boolean normal = Math.abs(value) >= (single ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    BigDecimal whole = new BigDecimal(value);
    BigDecimal digits = whole;
    for (int precision = normal ? keptDigits(single) : 1; precision <= 17; precision++) {
      digits = whole.round(new MathContext(precision, RoundingMode.HALF_EVEN));
      if (precision == 17 || readsAs(single, digits.toString(), value)) {
        break;
      }
    }
    return layOut(single, digits);
  }

  /**
   * Prints a float to the letter as PostgreSQL does. That differs from {@link #formatFloat}, which
   * stored keys depend on, in two rare cases: PostgreSQL never picks digits that lie just halfway
   * to the next float, and at a power of two it looks in the wider gap above.
   */
  public static String showFloat(Kind kind, double value) {
    boolean single = kind == Kind.REAL;
    double size = Math.abs(value);
    boolean powerOfTwo = Double.doubleToLongBits(value) << 12 == 0;
    boolean rare = size >= (single ? 0x1p24 : 0x1p53) || (powerOfTwo && size > 0 && size < 1e-4);
    if (!rare || !Double.isFinite(value)) {
      return formatFloat(kind, value);
    }
    BigDecimal whole = new BigDecimal(size);
    BigDecimal half = BigDecimal.valueOf(5, 1);
    double below = single ? Math.nextDown((float) size) : Math.nextDown(size);
    BigDecimal low = whole.add(new BigDecimal(below)).multiply(half);
    BigDecimal high =
        whole.add(new BigDecimal(single ? Math.ulp((float) size) : Math.ulp(size)).multiply(half));
    for (int precision = 1; ; precision++) {
      for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
        BigDecimal digits = whole.round(new MathContext(precision, mode));
        if (digits.compareTo(low) > 0 && digits.compareTo(high) < 0) {
          return layOut(single, value < 0 ? digits.negate() : digits);
        }
      }
    }
  }

  /** The text of an everyday value, with few digits and no exponent, or null for any other. */
  private static @Nullable String brief(boolean single, double value) {
    double size = Math.abs(value);
    double limit = single ? 1e6 : 1e15;
    double unit = 1;
    for (int scale = 0; size >= 1e-4 && size * unit < limit; scale++, unit *= 10) {
      double digits = Math.rint(value * unit);
      if ((single ? (float) (digits / unit) : digits / unit) == value) {
        return BigDecimal.valueOf((long) digits, scale).toPlainString();
      }
    }
    return null;
  }

  private static int keptDigits(boolean single) {
    return single ? 6 : 15;
  }

  private static boolean readsAs(boolean single, String text, double value) {
    return (single ? Float.parseFloat(text) : Double.parseDouble(text)) == value;
  }

  private static String layOut(boolean single, BigDecimal value) {
    BigDecimal digits = value.stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    if (exponent >= -4 && exponent < keptDigits(single)) {
      return digits.toPlainString();
    }
    return digits.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }

  /** Prints an integer, refusing one outside its type's range. */
  public static String formatInteger(Kind kind, BigInteger value) {
    int bits = kind == Kind.SMALLINT ? 15 : kind == Kind.INTEGER ? 31 : 63;
    if (value.bitLength() > bits) {
      throw ErrorCode.INVALID.because(
          Input.quoted(value.toString()) + " is out of range for type " + kind.sqlName());
    }
    return value.toString();
  }
}

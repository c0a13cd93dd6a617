package dev.roamcache.sql.function.number;

import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Arithmetic on {@code numeric}, with PostgreSQL's choice of scale. NaN and the infinities are
 * Doubles.
 */
public final class Decimals {
  /** The least number of significant digits in a result that cannot be exact. */
  static final int DIGITS = 16;

  static final int MOST_CHOSEN_SCALE = 1000;
  static final int MOST_WHOLE_DIGITS = 131_072;
  private static final int MOST_SCALE = 16_383;

  private Decimals() {}

  static Object apply(char operator, Object left, Object right) {
    if (!(left instanceof BigDecimal a && right instanceof BigDecimal b)) {
      return special(operator, left, right);
    }
    return checked(
        switch (operator) {
          case '+' -> a.add(b);
          case '-' -> a.subtract(b);
          case '*' -> a.multiply(b);
          case '/' -> divide(a, b);
          default -> a.subtract(divide(a, b, 0, RoundingMode.DOWN).multiply(b));
        });
  }

  /** PostgreSQL estimates the quotient's size from the leading groups of four digits. */
  public static BigDecimal divide(BigDecimal a, BigDecimal b) {
    int weight = weight(a) - weight(b) - (leadingGroups(a, 1) <= leadingGroups(b, 1) ? 1 : 0);
    return divide(
        a, b, chosenScale(4 * weight, Math.max(a.scale(), b.scale())), RoundingMode.HALF_UP);
  }

  static BigDecimal divide(BigDecimal a, BigDecimal b, int scale, RoundingMode mode) {
    if (b.signum() == 0) {
      throw Faults.divisionByZero();
    }
    return a.divide(b, scale, mode);
  }

  /** The scale for a result near ten to the power of {@code magnitude}. */
  static int chosenScale(int magnitude, int least) {
    return Math.min(MOST_CHOSEN_SCALE, Math.max(DIGITS - magnitude, least));
  }

  /** Rounds to some places, which are left of the point if negative. */
  public static Object round(Object value, long places, RoundingMode mode) {
    if (!(value instanceof BigDecimal exact)) {
      return value;
    }
    if (places >= 0) {
      return checked(exact.setScale((int) Math.min(MOST_SCALE, places), mode));
    }
    // Further left than this, every place gives zero.
    int leftmost = Math.min(0, exact.scale() - exact.precision()) - 1;
    return checked(exact.setScale((int) Math.max(leftmost, places), mode).setScale(0, mode));
  }

  static Object negate(Object value) {
    return value instanceof BigDecimal exact ? exact.negate() : (Object) (-(Double) value);
  }

  static Object abs(Object value) {
    return outline(value) < 0 ? negate(value) : value;
  }

  static BigDecimal checked(BigDecimal value) {
    if (value.precision() - value.scale() > MOST_WHOLE_DIGITS) {
      throw Faults.outOfRange(Base.NUMERIC);
    }
    return value.scale() > MOST_SCALE ? value.setScale(MOST_SCALE, RoundingMode.HALF_UP) : value;
  }

  /** NaN or an infinity as it is, and of any other value its sign. */
  static double outline(Object value) {
    return value instanceof BigDecimal exact ? exact.signum() : (Double) value;
  }

  /** The value that has this {@link #outline}. */
  static Object ofOutline(double outline) {
    return Double.isFinite(outline) ? BigDecimal.valueOf((long) outline) : (Object) outline;
  }

  /** The power of 10,000 at which the digits begin. */
  static int weight(BigDecimal value) {
    return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, 4);
  }

  static long leadingGroups(BigDecimal value, int groups) {
    return value.abs().scaleByPowerOfTen(4 * (groups - 1 - weight(value))).longValue();
  }

  private static Object special(char operator, Object left, Object right) {
    double a = outline(left);
    double b = outline(right);
    if (operator != '%') {
      return ofOutline(Floats.apply(operator, Base.FLOAT8, a, b));
    }
    if (b == 0 && !Double.isNaN(a)) {
      throw Faults.divisionByZero();
    }
    return Double.isNaN(a % b) ? (Object) Double.NaN : left;
  }
}

package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Roots, powers and logarithms of {@code numeric}. PostgreSQL picks each scale from a rough
 * estimate of the result, so the estimates here must be rough in the same way.
 */
final class DecimalPowers {
  private static final double LOG10_E = 0.434294481903252;
  private static final int MOST_EXPONENT = 6000;
  private static final BigDecimal NEAR = BigDecimal.valueOf(1, 1);
  private static final BigDecimal VANISHED = BigDecimal.valueOf(0, Decimals.MOST_CHOSEN_SCALE);

  private DecimalPowers() {}

  static Object sqrt(Object value) {
    Faults.checkRoot(Decimals.outline(value));
    return value instanceof BigDecimal exact
        ? Exponentials.sqrt(
            exact, Decimals.chosenScale(2 * Decimals.weight(exact) + 1, exact.scale()))
        : value;
  }

  static Object exp(Object value, Context context) {
    if (!(value instanceof BigDecimal exact)) {
      return (Double) value < 0 ? BigDecimal.ZERO : value;
    }
    int magnitude = (int) Math.max(-2000, Math.min(2000, exact.doubleValue() * LOG10_E));
    return exp(exact, Decimals.chosenScale(magnitude, exact.scale()), context);
  }

  private static BigDecimal exp(BigDecimal exponent, int scale, Context context) {
    double rough = exponent.doubleValue();
    if (rough >= MOST_EXPONENT) {
      throw Faults.outOfRange(Base.NUMERIC);
    }
    return rough <= -MOST_EXPONENT
        ? BigDecimal.valueOf(0, scale)
        : rounded(Exponentials.exp(exponent, scale + (int) (rough * LOG10_E), context), scale);
  }

  static Object ln(Object value, Context context) {
    Faults.checkLogarithm(Decimals.outline(value));
    if (!(value instanceof BigDecimal exact)) {
      return value;
    }
    int scale = Decimals.chosenScale(lnMagnitude(exact), exact.scale());
    return rounded(Exponentials.ln(exact, scale + 6, context), scale);
  }

  static Object log(Object base, Object value, Context context) {
    if (Double.isNaN(Decimals.outline(base)) || Double.isNaN(Decimals.outline(value))) {
      return Double.NaN;
    }
    Faults.checkLogarithm(Decimals.outline(base));
    Faults.checkLogarithm(Decimals.outline(value));
    if (!(base instanceof BigDecimal b && value instanceof BigDecimal x)) {
      return Decimals.ofOutline(Decimals.outline(value) / Decimals.outline(base));
    }
    int magnitude = lnMagnitude(x) - lnMagnitude(b);
    int scale = Decimals.chosenScale(magnitude, Math.max(b.scale(), x.scale()));
    return Decimals.divide(
        Exponentials.ln(x, scale + magnitude, context),
        Exponentials.ln(b, scale + magnitude, context),
        scale,
        RoundingMode.HALF_UP);
  }

  static Object power(Object base, Object exponent, Context context) {
    boolean whole = !(exponent instanceof BigDecimal exact) || isWhole(exact);
    if (!(base instanceof BigDecimal x && exponent instanceof BigDecimal y)) {
      return Decimals.ofOutline(
          FloatFunctions.power(standIn(base), exponentStandIn(exponent, whole)));
    }
    Faults.checkPower(x.signum(), y.signum(), whole);
    int least = Math.max(x.scale(), y.scale());
    if (whole && y.toBigInteger().bitLength() < Integer.SIZE) {
      return wholePower(x, y.intValue(), least, context);
    }
    if (x.signum() == 0) {
      return BigDecimal.valueOf(0, Decimals.DIGITS);
    }
    BigDecimal size = x.abs();
    int roughScale = Math.max(0, 8 - lnMagnitude(size));
    BigDecimal roughLn = rounded(Exponentials.ln(size, 8, context), roughScale);
    double rough = rounded(roughLn.multiply(y), roughScale).doubleValue();
    if (Math.abs(rough) > MOST_EXPONENT + 20) {
      return beyond(rough);
    }
    int magnitude = (int) (rough * LOG10_E);
    int scale = Decimals.chosenScale(magnitude, least);
    BigDecimal result =
        exp(Exponentials.ln(size, scale + magnitude + 4, context).multiply(y), scale, context);
    return x.signum() < 0 && y.toBigInteger().testBit(0) ? result.negate() : result;
  }

  private static BigDecimal wholePower(BigDecimal base, int exponent, int least, Context context) {
    double magnitude = 0;
    if (base.signum() != 0) {
      int groups = groups(base, 4);
      double leading = (double) Decimals.leadingGroups(base, groups);
      magnitude = exponent * (StrictMath.log10(leading) + 4 * (Decimals.weight(base) + 1 - groups));
    }
    if (magnitude > Decimals.MOST_WHOLE_DIGITS || magnitude + 1 < -Decimals.MOST_CHOSEN_SCALE) {
      return beyond(magnitude);
    }
    int scale = Decimals.chosenScale((int) magnitude, least);
    BigDecimal bare = base.signum() == 0 ? BigDecimal.ZERO : base;
    return Decimals.checked(
        rounded(Exponentials.power(bare, exponent, scale + (int) magnitude, context), scale));
  }

  private static BigDecimal beyond(double magnitude) {
    if (magnitude > 0) {
      throw Faults.outOfRange(Base.NUMERIC);
    }
    return VANISHED;
  }

  /** About the power of ten of a logarithm's first digit. */
  private static int lnMagnitude(BigDecimal value) {
    BigDecimal offset = value.subtract(BigDecimal.ONE);
    if (offset.abs().compareTo(NEAR) <= 0) {
      return offset.signum() == 0 ? 0 : Exponentials.magnitude(offset);
    }
    int groups = groups(value, 2);
    double ln =
        StrictMath.log((double) Decimals.leadingGroups(value, groups))
            + 4 * (Decimals.weight(value) + 1 - groups) * 2.302585092994046;
    return (int) StrictMath.log10(Math.abs(ln));
  }

  /** How many groups of four digits a value has, up to a limit. */
  private static int groups(BigDecimal value, int most) {
    int groups = 1;
    while (groups < most
        && !isWhole(value.scaleByPowerOfTen(4 * (groups - 1 - Decimals.weight(value))))) {
      groups++;
    }
    return groups;
  }

  private static boolean isWhole(BigDecimal value) {
    return value.scale() <= 0 || value.setScale(0, RoundingMode.DOWN).compareTo(value) == 0;
  }

  /** A float that behaves as this base does under an exponent that is not finite. */
  private static double standIn(Object base) {
    return base instanceof BigDecimal exact
        ? exact.signum() * (1 + 0.5 * exact.abs().compareTo(BigDecimal.ONE))
        : (Double) base;
  }

  private static double exponentStandIn(Object exponent, boolean whole) {
    return exponent instanceof BigDecimal exact
        ? exact.signum() * (!whole ? 0.5 : exact.toBigInteger().testBit(0) ? 1 : 2)
        : (Double) exponent;
  }

  private static BigDecimal rounded(BigDecimal value, int scale) {
    return value.setScale(scale, RoundingMode.HALF_UP);
  }
}

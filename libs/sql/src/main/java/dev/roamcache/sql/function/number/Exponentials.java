package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Context;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** Logarithms, powers and roots of decimals, to any number of digits. */
final class Exponentials {
  /** Digits beyond those asked for, so that the errors of a series never reach the result. */
  static final int GUARD = 25;

  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  private Exponentials() {}

  static MathContext digits(int count) {
    return new MathContext(Math.max(count, 0) + GUARD, RoundingMode.HALF_EVEN);
  }

  /** The square root, rounded half up. */
  static BigDecimal sqrt(BigDecimal value, int scale) {
    BigInteger square = value.scaleByPowerOfTen(2 * scale + 2).toBigInteger();
    if (square.signum() == 0) {
      return BigDecimal.valueOf(0, scale);
    }
    return new BigDecimal(floorRoot(square), scale + 1).setScale(scale, RoundingMode.HALF_UP);
  }

  /** Newton's method from above. Older Androids lack {@code BigInteger.sqrt}. */
  private static BigInteger floorRoot(BigInteger square) {
    int quarter = square.bitLength() / 4;
    BigInteger root =
        quarter < 8
            ? BigInteger.ONE.shiftLeft(16)
            : floorRoot(square.shiftRight(2 * quarter)).add(BigInteger.ONE).shiftLeft(quarter);
    while (true) {
      BigInteger next = root.add(square.divide(root)).shiftRight(1);
      if (next.compareTo(root) >= 0) {
        return root;
      }
      root = next;
    }
  }

  /** Halves the exponent until Taylor's series is quick, then squares as often. */
  static BigDecimal exp(BigDecimal value, int significant, Context context) {
    int halvings = value.abs().toBigInteger().bitLength() + 8;
    MathContext precision = digits(significant + halvings);
    BigDecimal small = value.divide(TWO.pow(halvings), precision);
    BigDecimal sum = BigDecimal.ONE;
    BigDecimal term = small;
    for (int n = 2; matters(term, sum, precision); n++) {
      context.work(precision.getPrecision());
      sum = sum.add(term, precision);
      term = term.multiply(small, precision).divide(BigDecimal.valueOf(n), precision);
    }
    for (int i = 0; i < halvings; i++) {
      sum = sum.multiply(sum, precision);
    }
    return sum;
  }

  /** Takes out a power of e that a double finds, which leaves a quick series for the rest. */
  static BigDecimal ln(BigDecimal value, int significant, Context context) {
    MathContext precision = digits(significant);
    int tens = magnitude(value);
    double rough =
        StrictMath.log(value.round(MathContext.DECIMAL64).scaleByPowerOfTen(-tens).doubleValue())
            + tens * StrictMath.log(10);
    BigDecimal sum = BigDecimal.valueOf((long) (rough * 1e6), 6);
    BigDecimal rest =
        sum.signum() == 0 ? value : value.divide(exp(sum, significant, context), precision);
    BigDecimal ratio = rest.subtract(BigDecimal.ONE).divide(rest.add(BigDecimal.ONE), precision);
    BigDecimal square = ratio.multiply(ratio, precision);
    BigDecimal power = ratio.multiply(TWO);
    for (int n = 1; matters(power, sum, precision); n += 2) {
      context.work(precision.getPrecision());
      sum = sum.add(power.divide(BigDecimal.valueOf(n), precision), precision);
      power = power.multiply(square, precision);
    }
    return sum;
  }

  static BigDecimal power(BigDecimal base, long exponent, int significant, Context context) {
    MathContext precision = digits(significant + 10);
    BigDecimal result = BigDecimal.ONE;
    for (long bit = Long.highestOneBit(Math.abs(exponent)); bit > 0; bit >>= 1) {
      context.work(precision.getPrecision());
      result = result.multiply(result, precision);
      if ((Math.abs(exponent) & bit) != 0) {
        result = result.multiply(base, precision);
      }
    }
    return exponent < 0 ? BigDecimal.ONE.divide(result, precision) : result;
  }

  /** The power of ten of the first digit. */
  static int magnitude(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }

  private static boolean matters(BigDecimal term, BigDecimal sum, MathContext precision) {
    return term.signum() != 0
        && (sum.signum() == 0 || magnitude(sum) - magnitude(term) <= precision.getPrecision());
  }
}

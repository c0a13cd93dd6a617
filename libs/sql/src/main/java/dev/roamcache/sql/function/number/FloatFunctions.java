package dev.roamcache.sql.function.number;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The functions of {@code float8}. StrictMath makes them the same on every device. */
final class FloatFunctions {
  private static final double RADIANS_PER_DEGREE = 0.0174532925199432957692;

  private FloatFunctions() {}

  static void addTo(Library library) {
    add(library, "ceil", Math::ceil);
    add(library, "ceiling", Math::ceil);
    add(library, "floor", Math::floor);
    add(library, "trunc", x -> x < 0 ? Math.ceil(x) : Math.floor(x));
    add(library, "sign", x -> x > 0 ? 1 : x < 0 ? -1 : 0);
    add(library, "sqrt", FloatFunctions::sqrt);
    add(library, "|/", FloatFunctions::sqrt);
    add(library, "cbrt", StrictMath::cbrt);
    add(library, "||/", StrictMath::cbrt);
    // StrictMath misses e itself by a bit, and it is the one value that people know by heart.
    add(
        library,
        "exp",
        x -> x == 1 ? Math.E : Double.isFinite(x) ? kept(StrictMath.exp(x)) : StrictMath.exp(x));
    add(library, "ln", x -> StrictMath.log(positive(x)));
    add(library, "log", x -> StrictMath.log10(positive(x)));
    add(library, "log10", x -> StrictMath.log10(positive(x)));
    for (String name : List.of("^", "power", "pow")) {
      library.strict(name + "(float8, float8) float8", call -> power(call.real(0), call.real(1)));
    }
    library.strict("pi() float8", call -> Math.PI);
    add(library, "degrees", x -> Floats.apply('/', Base.FLOAT8, x, RADIANS_PER_DEGREE));
    add(library, "radians", x -> Floats.apply('*', Base.FLOAT8, x, RADIANS_PER_DEGREE));
    add(library, "sin", x -> StrictMath.sin(within(x, Double.MAX_VALUE)));
    add(library, "cos", x -> StrictMath.cos(within(x, Double.MAX_VALUE)));
    add(library, "tan", x -> StrictMath.tan(within(x, Double.MAX_VALUE)));
    add(library, "cot", x -> 1 / StrictMath.tan(within(x, Double.MAX_VALUE)));
    add(library, "asin", x -> StrictMath.asin(within(x, 1)));
    add(library, "acos", x -> StrictMath.acos(within(x, 1)));
    add(library, "atan", StrictMath::atan);
    library.strict(
        "atan2(float8, float8) float8", call -> StrictMath.atan2(call.real(0), call.real(1)));
    add(library, "sinh", StrictMath::sinh);
    add(library, "cosh", StrictMath::cosh);
    add(library, "tanh", StrictMath::tanh);
  }

  static double power(double base, double exponent) {
    if (Double.isNaN(base) || Double.isNaN(exponent)) {
      return base == 1 || exponent == 0 ? 1 : Double.NaN;
    }
    Faults.checkPower(base, exponent, Math.floor(exponent) == exponent);
    if (Math.abs(base) == 1 && Double.isInfinite(exponent)) {
      return 1;
    }
    double result = StrictMath.pow(base, exponent);
    if (base == 0 || !Double.isFinite(base) || !Double.isFinite(exponent)) {
      return result;
    }
    // The C library all but always rounds correctly, and people notice if 10 ^ -20 is not 1e-20.
    boolean whole = exponent == (int) exponent && Math.abs(exponent) <= 1100;
    if (whole && exponent != 2 && result != 0 && Double.isFinite(result)) {
      result =
          Double.parseDouble(
              new BigDecimal(base).pow((int) exponent, Exponentials.digits(15)).toString());
    }
    return kept(result);
  }

  private static void add(Library library, String name, DoubleUnaryOperator function) {
    library.strict(name + "(float8) float8", call -> function.applyAsDouble(call.real(0)));
  }

  private static double sqrt(double value) {
    Faults.checkRoot(value);
    return Math.sqrt(value);
  }

  private static double positive(double value) {
    Faults.checkLogarithm(value);
    return value;
  }

  private static double within(double value, double limit) {
    if (Math.abs(value) > limit) {
      throw ErrorCode.INVALID.because("the input " + value + " is out of range for the function");
    }
    return value;
  }

  /** A result that in truth is neither zero nor infinite. */
  private static double kept(double result) {
    if (result == 0 || Double.isInfinite(result)) {
      throw Faults.outOfRange(Base.FLOAT8);
    }
    return result;
  }
}

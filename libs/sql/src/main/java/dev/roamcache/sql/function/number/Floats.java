package dev.roamcache.sql.function.number;

import dev.roamcache.sql.type.Base;

/** Arithmetic on floats, which fails where Java's would overflow or vanish. */
final class Floats {
  private Floats() {}

  static double apply(char operator, Base type, double a, double b) {
    if (operator == '/' && b == 0 && !Double.isNaN(a)) {
      throw Faults.divisionByZero();
    }
    double wide =
        switch (operator) {
          case '+' -> a + b;
          case '-' -> a - b;
          case '*' -> a * b;
          default -> a / b;
        };
    double result = type == Base.FLOAT4 ? toSingle(wide) : wide;
    boolean lost =
        Double.isInfinite(result)
            || (result == 0 && (operator == '*' || operator == '/') && a != 0 && b != 0);
    if (lost && Double.isFinite(a) && Double.isFinite(b)) {
      throw Faults.outOfRange(type);
    }
    return result;
  }

  /** Goes through the bits, since a cast to float rounds nothing in a browser. */
  private static double toSingle(double value) {
    return Float.intBitsToFloat(Float.floatToIntBits((float) value));
  }
}

package dev.roamcache.sql.function.number;

import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;

/** Arithmetic on whole numbers, which fails where Java's would wrap around. */
final class Integers {
  private Integers() {}

  static long apply(char operator, Base type, long a, long b) {
    if (b == 0 && (operator == '/' || operator == '%')) {
      throw Faults.divisionByZero();
    }
    try {
      return Coercions.inRange(
          type,
          switch (operator) {
            case '+' -> Math.addExact(a, b);
            case '-' -> Math.subtractExact(a, b);
            case '*' -> Math.multiplyExact(a, b);
            case '/' -> b == -1 ? Math.negateExact(a) : a / b;
            default -> a % b;
          });
    } catch (ArithmeticException e) {
      throw Faults.outOfRange(type);
    }
  }

  static long abs(Base type, long value) {
    return value < 0 ? apply('-', type, 0, value) : value;
  }

  static long gcd(Base type, long a, long b) {
    return abs(type, divisor(a, b));
  }

  static long lcm(Base type, long a, long b) {
    return a == 0 || b == 0 ? 0 : abs(type, apply('*', type, a / gcd(type, a, b), b));
  }

  /** The count wraps as it does on the processors that PostgreSQL runs on. */
  static long shift(Base type, long value, long count, boolean left) {
    if (type == Base.INT8) {
      return left ? value << count : value >> count;
    }
    int shifted = left ? (int) value << (int) count : (int) value >> (int) count;
    return type == Base.INT2 ? (short) shifted : shifted;
  }

  private static long divisor(long a, long b) {
    return b == 0 ? a : divisor(b, a % b);
  }
}

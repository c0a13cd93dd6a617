package dev.roamcache.sql.function.number;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.type.Base;

/** The errors that many kinds of arithmetic share. */
final class Faults {
  private Faults() {}

  static Failure divisionByZero() {
    return ErrorCode.INVALID.because("division by zero");
  }

  static Failure outOfRange(Base type) {
    return ErrorCode.INVALID.because("the result is out of range for type " + type.sqlName());
  }

  static void checkRoot(double value) {
    if (value < 0) {
      throw ErrorCode.INVALID.because("a negative number has no square root");
    }
  }

  static void checkLogarithm(double value) {
    if (value <= 0) {
      throw ErrorCode.INVALID.because(
          (value == 0 ? "zero" : "a negative number") + " has no logarithm");
    }
  }

  static void checkPower(double base, double exponent, boolean wholeExponent) {
    if (base == 0 && exponent < 0) {
      throw ErrorCode.INVALID.because("zero cannot be raised to a negative power");
    }
    if (base < 0 && !wholeExponent) {
      throw ErrorCode.INVALID.because("a negative number cannot be raised to a fractional power");
    }
  }
}

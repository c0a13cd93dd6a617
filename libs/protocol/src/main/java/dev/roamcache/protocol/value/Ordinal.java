package dev.roamcache.protocol.value;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A value's place in PostgreSQL's order for its type: NaN is greatest, text goes by code point. */
public final class Ordinal implements Comparable<Ordinal> {
  private final long rank;
  private final @Nullable BigDecimal decimal;
  private final @Nullable String text;

  private Ordinal(long rank, @Nullable BigDecimal decimal, @Nullable String text) {
    this.rank = rank;
    this.decimal = decimal;
    this.text = text;
  }

  static Ordinal of(long rank) {
    return new Ordinal(rank, null, null);
  }

  static Ordinal ofText(String text) {
    return new Ordinal(Long.MAX_VALUE, null, text);
  }

  static Ordinal ofFloat(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return of(bits ^ ((bits >> 63) & Long.MAX_VALUE));
  }

  static Ordinal ofNumeric(String text) {
    return switch (text) {
      case "-Infinity" -> of(-1);
      case "Infinity" -> of(1);
      case "NaN" -> of(2);
      default -> new Ordinal(0, new BigDecimal(text), null);
    };
  }

  /** A first approximation of the order: values whose ranks differ order as their ranks do. */
  public long rank() {
    return rank;
  }

  /** Whether {@code next} follows at once. Meaningful for integers, booleans and dates. */
  public boolean adjoins(Ordinal next) {
    return rank + 1 == next.rank;
  }

  @Override
  public int compareTo(Ordinal other) {
    if (rank != other.rank) {
      return Long.compare(rank, other.rank);
    }
    if (decimal != null && other.decimal != null) {
      return decimal.compareTo(other.decimal);
    }
    return text != null && other.text != null ? byCodePoint(text, other.text) : 0;
  }

  public static int byCodePoint(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ordinal that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    if (decimal != null) {
      return decimal.stripTrailingZeros().hashCode();
    }
    return text != null ? text.hashCode() : Long.hashCode(rank);
  }
}

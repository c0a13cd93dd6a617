package dev.roamcache.sql.function.regex;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.type.Utf8;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A pattern's text and a place in it. It reads the escapes that stand for one character. */
final class Source {
  private final String text;
  int at;

  Source(String text) {
    this.text = text;
  }

  static Failure invalid(String cause) {
    return ErrorCode.INVALID.because("invalid regular expression: " + cause);
  }

  /** The next character, or -1. */
  int peek() {
    return at < text.length() ? text.codePointAt(at) : -1;
  }

  int next() {
    int c = peek();
    at += c < 0 ? 0 : Character.charCount(c);
    return c;
  }

  boolean sees(String wanted) {
    return text.startsWith(wanted, at);
  }

  boolean takes(String wanted) {
    boolean there = sees(wanted);
    at += there ? wanted.length() : 0;
    return there;
  }

  /** What comes before a closer, which is passed too. Null, and at the end, if there is none. */
  @Nullable String until(String closer) {
    int start = at;
    int end = text.indexOf(closer, at);
    at = end < 0 ? text.length() : end + closer.length();
    return end < 0 ? null : text.substring(start, end);
  }

  /** After a backslash, the number of a back reference; or 0, and nothing is read. */
  int reference(int groupsSoFar) {
    if (peek() < '1' || peek() > '9') {
      return 0;
    }
    int start = at;
    int number = digits(10, 1, 255);
    if (at == start + 1 || (number > 0 && number <= groupsSoFar)) {
      return number;
    }
    at = start;
    return 0;
  }

  /** After a backslash, the class that an escape such as {@code \d} means; or null. */
  @Nullable IntPredicate shorthand(Alphabet alphabet) {
    int which = "dswDSW".indexOf(peek());
    if (which < 0) {
      return null;
    }
    at++;
    IntPredicate members =
        Objects.requireNonNull(alphabet.named(List.of("digit", "space", "word").get(which % 3)));
    return which < 3 ? members : members.negate();
  }

  /** After a backslash, the character that the escape means. */
  int escaped() {
    if (Alphabet.isDigit(peek())) {
      int octal = digits(8, 1, 3);
      at -= octal > 0xff ? 1 : 0;
      return octal > 0xff ? octal >> 3 : octal;
    }
    int c = next();
    int known = "abBefnrtv".indexOf(c);
    if (known >= 0) {
      return "\7\b\\\33\f\n\r\t\13".charAt(known);
    }
    int meant =
        switch (c) {
          case 'c' -> peek() < 0 ? -1 : next() & 31;
          case 'u' -> digits(16, 4, 4);
          case 'U' -> digits(16, 8, 8);
          case 'x' -> digits(16, 1, 255);
          default -> Utf8.digit(c, 36) < 0 ? c : -1;
        };
    if (meant < 0 || meant == Integer.MAX_VALUE) {
      throw invalid("invalid escape \\ sequence");
    }
    return meant;
  }

  /** Wraps around at 32 bits, as PostgreSQL's does. */
  private int digits(int radix, int least, int most) {
    int value = 0;
    int count = 0;
    for (; count < most && Utf8.digit(peek(), radix) >= 0; count++) {
      value = value * radix + Utf8.digit(next(), radix);
    }
    if (count < least) {
      throw invalid("invalid escape \\ sequence");
    }
    return value;
  }
}

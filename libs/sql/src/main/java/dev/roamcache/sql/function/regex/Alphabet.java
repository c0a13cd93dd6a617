package dev.roamcache.sql.function.regex;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Utf8;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Which characters a collation takes for letters, spaces and so on, and their other case. */
public enum Alphabet {
  /** The C locale's, which knows nothing beyond ASCII. */
  ASCII,
  /** That of PostgreSQL's own C.UTF-8, where each character is mapped by itself. */
  UNICODE,
  /** ICU's. It agrees with the others on ASCII, and beyond that depends on the master's version. */
  ICU;

  public static Alphabet of(@Nullable Collation collation) {
    String name = collation == null ? "default" : collation.name();
    if (name.equals("unicode") || name.endsWith("-x-icu")) {
      return ICU;
    }
    return switch (name) {
      case "default", "pg_c_utf8" -> UNICODE;
      case "C", "POSIX", "ucs_basic" -> ASCII;
      default ->
          throw ErrorCode.UNSUPPORTED.because(
              "cases and classes of characters under collation \"" + name + "\" are not supported");
    };
  }

  public int lower(int c) {
    if (c < 0x80) {
      return c >= 'A' && c <= 'Z' ? c + 32 : c;
    }
    return goesBeyondAscii() ? UnicodeTables.lower(c) : c;
  }

  public int upper(int c) {
    if (c < 0x80) {
      return c >= 'a' && c <= 'z' ? c - 32 : c;
    }
    return goesBeyondAscii() ? UnicodeTables.upper(c) : c;
  }

  public boolean isAlphanumeric(int c) {
    if (c < 0x80) {
      return isDigit(c) || lower(c) != upper(c);
    }
    return is(c, "ULA");
  }

  public boolean isCased(int c) {
    return is(c, "UL");
  }

  boolean isWord(int c) {
    return c == '_' || isAlphanumeric(c);
  }

  boolean isSpace(int c) {
    return is(c, "BW");
  }

  static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** The class that {@code [:name:]} means, or null. */
  @Nullable IntPredicate named(String name) {
    return switch (name) {
      case "alnum" -> this::isAlphanumeric;
      case "alpha" -> c -> is(c, "ULA");
      case "ascii" -> c -> c < 0x80;
      case "blank" -> c -> c == ' ' || c == '\t';
      case "cntrl" -> c -> c < ' ' || (c >= 0x7f && c < 0xa0);
      case "digit" ->
          this == ICU ? c -> c < 0x80 ? isDigit(c) : goesBeyondAscii() : Alphabet::isDigit;
      case "graph" -> c -> is(c, "ULAPG");
      case "lower" -> c -> is(c, "L");
      case "print" -> c -> is(c, "ULAPGB");
      case "punct" -> c -> is(c, "P") && !(this == ICU && "$+<=>^`|~".indexOf(c) >= 0);
      case "space" -> c -> isSpace(c) || (this == ICU && c >= 0x1c && c <= 0x1f);
      case "upper" -> c -> is(c, "U");
      case "word" -> this::isWord;
      case "xdigit" -> c -> Utf8.digit(c, 16) >= 0;
      default -> null;
    };
  }

  /** Whether a character is of one of these sorts, which {@link UnicodeTables#sort} explains. */
  private boolean is(int c, String sorts) {
    return (c < 0x80 || goesBeyondAscii()) && sorts.indexOf(UnicodeTables.sort(c)) >= 0;
  }

  boolean goesBeyondAscii() {
    if (this == ICU) {
      throw ErrorCode.UNSUPPORTED.because(
          "under an ICU collation, a regular expression's classes and cases are not supported"
              + " beyond ASCII");
    }
    return this == UNICODE;
  }
}

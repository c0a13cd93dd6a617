package dev.roamcache.sql.function.text;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.regex.Alphabet;
import dev.roamcache.sql.type.Collation;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Upper and lower case, under the collation of a call. */
final class Cases {
  private Cases() {}

  static void addTo(Library library) {
    library.strict("lower(text) text", a -> lower(a.text(0), a));
    library.strict("upper(text) text", Cases::upper);
    library.strict("initcap(text) text", Cases::initcap);
  }

  /** The collation that any of the arguments names. */
  static @Nullable Collation collation(Arguments arguments) {
    for (int i = 0; i < arguments.count(); i++) {
      if (arguments.type(i).collation() != null) {
        return arguments.type(i).collation();
      }
    }
    return null;
  }

  static String lower(String text, Arguments call) {
    Alphabet alphabet = Alphabet.of(collation(call));
    Texts.reserve(text.length(), call.context());
    return alphabet == Alphabet.ICU ? icu(call).lower(text) : mapped(text, alphabet::lower);
  }

  private static String upper(Arguments call) {
    String text = call.text(0);
    Alphabet alphabet = Alphabet.of(collation(call));
    Texts.reserve(text.length(), call.context());
    return alphabet == Alphabet.ICU ? icu(call).upper(text) : mapped(text, alphabet::upper);
  }

  private static String initcap(Arguments call) {
    String text = call.text(0);
    Alphabet alphabet = Alphabet.of(collation(call));
    Texts.reserve(text.length(), call.context());
    return alphabet == Alphabet.ICU ? icu(call).initcap(text) : capitalized(text, alphabet);
  }

  static String capitalized(String text, Alphabet alphabet) {
    StringBuilder out = new StringBuilder(text.length());
    boolean inWord = false;
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      out.appendCodePoint(inWord ? alphabet.lower(c) : alphabet.upper(c));
      inWord = alphabet.isAlphanumeric(c);
      at += Character.charCount(c);
    }
    return out.toString();
  }

  private static IcuCases icu(Arguments call) {
    return new IcuCases(Objects.requireNonNull(collation(call)).name());
  }

  private static String mapped(String text, IntUnaryOperator map) {
    StringBuilder out = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      out.appendCodePoint(map.applyAsInt(c));
      at += Character.charCount(c);
    }
    return out.toString();
  }
}

package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Counting, searching and making room, with texts measured in code points. */
final class Texts {
  /** PostgreSQL has no longer value. */
  private static final long MOST_BYTES = (1 << 30) - 5;

  /** A search for so few characters cannot run away. */
  private static final int SHORT = 64;

  private Texts() {}

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** The index after so many characters, kept within the text. */
  static int offset(String text, long characters) {
    int at = 0;
    for (long i = 0; i < characters && at < text.length(); i++) {
      at += Character.charCount(text.codePointAt(at));
    }
    return at;
  }

  /** The characters from one place up to another, both counted from 0 and kept within the text. */
  static String between(String text, long from, long to) {
    return to <= from ? "" : text.substring(offset(text, from), offset(text, to));
  }

  /** As {@link String#indexOf(String, int)}, but it can be cancelled. */
  static int find(String text, String sought, int from, Context context) {
    String head = sought.length() > SHORT ? sought.substring(0, SHORT) : sought;
    int at = text.indexOf(head, from);
    while (at >= 0 && !text.startsWith(sought, at)) {
      context.work(sought.length() / SHORT);
      at = text.indexOf(head, at + 1);
    }
    scanned((at < 0 ? text.length() : at) - from, context);
    return at;
  }

  /** Counts a quick pass over so many characters. */
  static void scanned(long characters, Context context) {
    context.work(1 + characters / 16);
  }

  /** Asks for room for a text of so many Java characters, and counts the work of filling it. */
  static void reserve(long length, Context context) {
    context.require(2 * length);
    refuseOverlong(length);
    scanned(length, context);
  }

  /** Appends to a result whose length was not known beforehand. */
  static void append(StringBuilder out, String more, Context context) {
    long length = (long) out.length() + more.length();
    context.require(2 * length);
    refuseOverlong(length);
    scanned(more.length(), context);
    out.append(more);
  }

  static void refuseOverlong(long bytes) {
    if (bytes > MOST_BYTES) {
      throw ErrorCode.INVALID.because("requested length too large");
    }
  }

  /** What the type's output function prints for an argument, or null. */
  static @Nullable String printed(Arguments arguments, int index) {
    Object value = arguments.orNull(index);
    return value == null ? null : arguments.form(index).format(value);
  }

  /** An argument cast to text, which is not always what it prints as. */
  static String cast(Arguments arguments, int index) {
    Type type = arguments.type(index);
    if (type.is(Base.OTHER)) {
      throw ErrorCode.UNSUPPORTED.because("a cast to text from " + type + " is not supported");
    }
    UnaryOperator<Object> cast =
        arguments.remembered(
            index, same -> Coercions.converter(type, Type.TEXT, Coercions.Use.EXPLICIT));
    return (String) cast.apply(arguments.value(index));
  }
}

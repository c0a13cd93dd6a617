package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import java.util.List;

/** Functions that give a stretch of a text. */
final class Slices {
  private Slices() {}

  static void addTo(Library library) {
    for (String name : List.of("substr", "substring")) {
      for (String rest : List.of("int4", "int4, int4")) {
        library.strict(name + "(text, " + rest + ") text", a -> substring(a.text(0), a));
        library.strict(
            name + "(bytea, " + rest + ") bytea",
            a -> Bytes.fromText(substring(Bytes.asText(a.text(0)), a)));
      }
    }
    library.strict("left(text, int4) text", a -> left(a.text(0), a.whole(1)));
    library.strict("right(text, int4) text", a -> right(a.text(0), a.whole(1)));
    for (String rest : List.of("", ", text")) {
      library.strict("btrim(text" + rest + ") text", a -> trim(a, true, true));
      library.strict("ltrim(text" + rest + ") text", a -> trim(a, true, false));
      library.strict("rtrim(text" + rest + ") text", a -> trim(a, false, true));
    }
  }

  private static String substring(String text, Arguments arguments) {
    long from = arguments.whole(1) - 1;
    if (arguments.count() == 3 && arguments.whole(2) < 0) {
      throw ErrorCode.INVALID.because("negative substring length not allowed");
    }
    String result =
        arguments.count() == 3
            ? Texts.between(text, from, from + arguments.whole(2))
            : text.substring(Texts.offset(text, from));
    Texts.scanned(text.length(), arguments.context());
    return result;
  }

  private static String left(String text, long count) {
    return Texts.between(text, 0, count < 0 ? Texts.length(text) + count : count);
  }

  private static String right(String text, long count) {
    // PostgreSQL negates in 32 bits, so the least integer drops nothing.
    long dropped = count < 0 ? -(int) count : Texts.length(text) - count;
    return text.substring(Texts.offset(text, dropped));
  }

  private static String trim(Arguments arguments, boolean left, boolean right) {
    String text = arguments.text(0);
    String set = arguments.count() > 1 ? arguments.text(1) : " ";
    int start = 0;
    int end = text.length();
    while (left && start < end && set.indexOf(text.codePointAt(start)) >= 0) {
      start += Character.charCount(text.codePointAt(start));
      Texts.scanned(set.length(), arguments.context());
    }
    while (right && start < end && set.indexOf(text.codePointBefore(end)) >= 0) {
      end -= Character.charCount(text.codePointBefore(end));
      Texts.scanned(set.length(), arguments.context());
    }
    return text.substring(start, end);
  }
}

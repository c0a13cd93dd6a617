package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.value.DataType;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Utf8;
import java.util.List;

/** Lengths and positions. */
final class Measures {
  private Measures() {}

  static void addTo(Library library) {
    for (String name : List.of("length", "char_length", "character_length")) {
      library.strict(name + "(text) int4", a -> (long) Texts.length(a.text(0)));
      library.strict(
          name + "(bpchar) int4", a -> (long) Texts.length(DataType.unpadded(a.text(0))));
    }
    library.strict("length(bytea) int4", a -> (long) Bytes.length(a.text(0)));
    library.strict("octet_length(text) int4", a -> Utf8.length(a.text(0)));
    library.strict("octet_length(bpchar) int4", a -> Utf8.length(a.text(0)));
    library.strict("octet_length(bytea) int4", a -> (long) Bytes.length(a.text(0)));
    for (String name : List.of("position", "strpos")) {
      library.strict(name + "(text, text) int4", a -> position(a.text(0), a.text(1), a.context()));
    }
    library.strict(
        "position(bytea, bytea) int4",
        a -> position(Bytes.asText(a.text(0)), Bytes.asText(a.text(1)), a.context()));
    for (String name : List.of("starts_with", "^@")) {
      library.strict(name + "(text, text) bool", a -> a.text(0).startsWith(a.text(1)));
    }
  }

  private static long position(String text, String sought, Context context) {
    int at = Texts.find(text, sought, 0, context);
    return at < 0 ? 0 : text.codePointCount(0, at) + 1;
  }
}

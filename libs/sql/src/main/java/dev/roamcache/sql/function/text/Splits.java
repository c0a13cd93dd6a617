package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that cut a text at a delimiter. */
final class Splits {
  /** About what a short text in a list takes. */
  static final long BYTES_A_FIELD = 48;

  private Splits() {}

  static void addTo(Library library) {
    library.strict("split_part(text, text, int4) text", Splits::splitPart);
    library.lenient("string_to_array(text, text) text[]", Splits::toArray);
    library.lenient("string_to_array(text, text, text) text[]", Splits::toArray);
  }

  private static String splitPart(Arguments arguments) {
    String text = arguments.text(0);
    String delimiter = arguments.text(1);
    long wanted = arguments.whole(2);
    if (wanted == 0) {
      throw ErrorCode.INVALID.because("field position must not be zero");
    }
    if (wanted < 0) {
      for (int at = 0; at >= 0; at = nextField(text, delimiter, at, arguments)) {
        wanted++;
      }
      wanted++;
    }
    int start = wanted > 0 ? 0 : -1;
    for (long i = 1; i < wanted && start >= 0; i++) {
      start = nextField(text, delimiter, start, arguments);
    }
    if (start < 0) {
      return "";
    }
    int next = nextField(text, delimiter, start, arguments);
    return text.substring(start, next < 0 ? text.length() : next - delimiter.length());
  }

  /** Where the field after the one at {@code from} starts, or -1. */
  private static int nextField(String text, String delimiter, int from, Arguments call) {
    int at = delimiter.isEmpty() ? -1 : Texts.find(text, delimiter, from, call.context());
    return at < 0 ? -1 : at + delimiter.length();
  }

  private static @Nullable SqlArray toArray(Arguments arguments) {
    if (arguments.orNull(0) == null) {
      return null;
    }
    String text = arguments.text(0);
    String delimiter = (String) arguments.orNull(1);
    Object meansNull = arguments.count() > 2 ? arguments.orNull(2) : null;
    List<@Nullable Object> fields = new ArrayList<>();
    for (int start = text.isEmpty() ? -1 : 0; start >= 0; ) {
      int next;
      int end;
      if (delimiter == null) {
        end = text.offsetByCodePoints(start, 1);
        next = end < text.length() ? end : -1;
      } else {
        next = nextField(text, delimiter, start, arguments);
        end = next < 0 ? text.length() : next - delimiter.length();
      }
      String field = text.substring(start, end);
      arguments.context().require(BYTES_A_FIELD * fields.size() + end);
      fields.add(field.equals(meansNull) ? null : field);
      start = next;
    }
    return SqlArray.of(fields);
  }
}

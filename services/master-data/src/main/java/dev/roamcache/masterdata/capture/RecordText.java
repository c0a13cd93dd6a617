package dev.roamcache.masterdata.capture;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the text that PostgreSQL prints for a row, such as {@code (1,"a ""b""",)}. */
final class RecordText {
  private RecordText() {}

  /** The row's values, or none if the text is not a row's. */
  static List<@Nullable String> fields(String text) {
    if (!text.startsWith("(") || !text.endsWith(")")) {
      return List.of();
    }
    List<@Nullable String> fields = new ArrayList<>();
    StringBuilder value = new StringBuilder();
    int end = text.length() - 1;
    int start = 1;
    boolean quoted = false;
    for (int at = start; at <= end; at++) {
      char next = text.charAt(at);
      if (at == end || (next == ',' && !quoted)) {
        fields.add(at == start ? null : value.toString());
        value.setLength(0);
        start = at + 1;
      } else if (next == '\\' || (next == '"' && quoted && text.charAt(at + 1) == '"')) {
        value.append(text.charAt(++at));
      } else if (next == '"') {
        quoted = !quoted;
      } else {
        value.append(next);
      }
    }
    return quoted || start <= end ? List.of() : fields;
  }
}

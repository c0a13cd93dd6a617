package dev.roamcache.jdbc;

import java.sql.SQLException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes PostgreSQL's text for arrays, of any element type and any number of dimensions.
 */
final class ArrayText {
  private final String text;
  private int at;

  private ArrayText(String text) {
    this.text = text;
    // Bounds such as [0:1]= may come first.
    at = text.indexOf('{');
  }

  /**
   * The elements of an array that PostgreSQL or {@link #write} wrote: strings, nulls, or lists of
   * those.
   */
  static List<@Nullable Object> read(String text) {
    return new ArrayText(text).list();
  }

  static String write(Object array) throws SQLException {
    List<String> elements = new ArrayList<>();
    for (int i = 0; i < java.lang.reflect.Array.getLength(array); i++) {
      Object element = java.lang.reflect.Array.get(array, i);
      if (element instanceof byte[] bytes) {
        elements.add(quoted("\\x" + HexFormat.of().formatHex(bytes)));
      } else if (element != null && element.getClass().isArray()) {
        elements.add(write(element));
      } else {
        Object value =
            Arguments.of(element instanceof ZonedDateTime time ? time.toInstant() : element);
        elements.add(
            value == null
                ? "NULL"
                : quoted(value instanceof Enum<?> label ? label.name() : value.toString()));
      }
    }
    return "{" + String.join(",", elements) + "}";
  }

  private static String quoted(String element) {
    return '"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private List<@Nullable Object> list() {
    List<@Nullable Object> elements = new ArrayList<>();
    at++;
    while (text.charAt(at) != '}') {
      elements.add(
          switch (text.charAt(at)) {
            case '{' -> list();
            case '"' -> inQuotes();
            default -> bare();
          });
      if (text.charAt(at) == ',') {
        at++;
      }
    }
    at++;
    return elements;
  }

  private String inQuotes() {
    StringBuilder element = new StringBuilder();
    for (at++; text.charAt(at) != '"'; at++) {
      if (text.charAt(at) == '\\') {
        at++;
      }
      element.append(text.charAt(at));
    }
    at++;
    return element.toString();
  }

  private @Nullable String bare() {
    int start = at;
    while (text.charAt(at) != ',' && text.charAt(at) != '}') {
      at++;
    }
    String element = text.substring(start, at).strip();
    return element.equalsIgnoreCase("NULL") ? null : element;
  }
}

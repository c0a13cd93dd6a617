package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.type.SqlArray.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads an array's text, such as {@code [0:1]={a,"b c"}}. */
final class ArrayReader {
  private final String text;
  private final Function<String, Object> element;
  private final List<@Nullable Object> items = new ArrayList<>();
  private int at;

  ArrayReader(String text, Function<String, Object> element) {
    this.text = text;
    this.element = element;
  }

  SqlArray read() {
    List<Dimension> stated = new ArrayList<>();
    while (peek() == '[') {
      at++;
      long first = bound();
      boolean both = at < text.length() && text.charAt(at) == ':';
      at += both ? 1 : 0;
      long lower = both ? first : 1;
      long upper = both ? bound() : first;
      if (next() != ']' || upper < lower || upper - lower >= Integer.MAX_VALUE) {
        throw malformed("its bounds are wrong");
      }
      stated.add(Dimension.of(lower, upper - lower + 1));
    }
    if (!stated.isEmpty()) {
      expect('=');
    }
    List<Integer> lengths = braces(1);
    if (peek() >= 0) {
      throw malformed("there is more after the closing brace");
    }
    if (stated.isEmpty()) {
      lengths.forEach(length -> stated.add(new Dimension(1, length)));
    } else if (!stated.stream().map(Dimension::length).toList().equals(lengths)) {
      throw malformed("its bounds do not match its contents");
    }
    return SqlArray.of(items, stated);
  }

  private long bound() {
    int start = at;
    at += text.startsWith("-", at) || text.startsWith("+", at) ? 1 : 0;
    while (at < text.length() && Utf8.digit(text.charAt(at), 10) >= 0) {
      at++;
    }
    try {
      return Integer.parseInt(text.substring(start, at));
    } catch (NumberFormatException e) {
      throw malformed("a bound is not an integer");
    }
  }

  /** Reads one pair of braces, and gives its length and those of the levels within it. */
  private List<Integer> braces(int depth) {
    SqlArray.requireDimensions(depth);
    expect('{');
    List<Integer> inner = List.of();
    int count = 0;
    for (; peek() != '}'; count++) {
      if (count > 0) {
        expect(',');
      }
      List<Integer> shape = List.of();
      if (peek() == '{') {
        shape = braces(depth + 1);
      } else {
        items.add(peek() == '"' ? quoted() : bare());
      }
      if (count > 0 && !shape.equals(inner)) {
        throw malformed("its sub-arrays do not have matching dimensions");
      }
      inner = shape;
    }
    at++;
    List<Integer> lengths = new ArrayList<>(List.of(count));
    lengths.addAll(inner);
    return lengths;
  }

  private Object quoted() {
    StringBuilder item = new StringBuilder();
    at++;
    for (char c = next(); c != '"'; c = next()) {
      item.append(c == '\\' ? next() : c);
    }
    return element.apply(item.toString());
  }

  private @Nullable Object bare() {
    StringBuilder item = new StringBuilder();
    boolean escaped = false;
    int length = 0;
    for (char c = next(); c != ',' && c != '}'; c = next()) {
      if (c == '{' || c == '"') {
        throw malformed("'" + c + "' is not expected");
      }
      escaped |= c == '\\';
      item.append(c == '\\' ? next() : c);
      length = Utf8.isSpace(c) ? length : item.length();
    }
    at--;
    if (length == 0) {
      throw malformed("an element is missing");
    }
    String trimmed = item.substring(0, length);
    return !escaped && trimmed.equalsIgnoreCase("null") ? null : element.apply(trimmed);
  }

  /** The next character that is not white space, or -1. */
  private int peek() {
    while (at < text.length() && Utf8.isSpace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : -1;
  }

  private char next() {
    if (at == text.length()) {
      throw malformed("it ends too soon");
    }
    return text.charAt(at++);
  }

  private void expect(char wanted) {
    if (peek() != wanted) {
      throw malformed("'" + wanted + "' is expected");
    }
    at++;
  }

  private Failure malformed(String cause) {
    return ErrorCode.INVALID.because(
        "malformed array literal " + Input.quoted(text) + ": " + cause);
  }
}

package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON text, into a tree for jsonb or into pieces of the text for json. */
public final class JsonParser {
  /** A member of an object, or with an empty key an element of an array, as it was written. */
  public record Part(String key, String json) {}

  private final String text;

  /** Whether escapes must name characters that a text can hold. Type json alone does not ask. */
  private final boolean decodes;

  private final boolean builds;
  private @Nullable List<Part> parts;
  private int at;

  private JsonParser(String text, boolean decodes, boolean builds) {
    this.text = text;
    this.decodes = decodes;
    this.builds = builds;
  }

  /** The tree that {@link Jsonb} describes. */
  public static Object tree(String text) {
    return new JsonParser(text, true, true).whole();
  }

  static void check(String text) {
    new JsonParser(text, false, false).whole();
  }

  /**
   * What an object or an array holds, in order and with repeated keys; nothing for a scalar.
   *
   * @param decodes whether to read the keys, and to refuse any string that a text cannot hold
   */
  public static List<Part> parts(String text, boolean decodes) {
    List<Part> parts = new ArrayList<>();
    JsonParser reader = new JsonParser(text, decodes, false);
    reader.parts = parts;
    reader.whole();
    return parts;
  }

  private Object whole() {
    Object node = value(0);
    if (peek() >= 0) {
      throw malformed("the end");
    }
    return node;
  }

  /** The next character that is not white space, or -1. */
  private int peek() {
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c != ' ' && c != '\n' && c != '\t' && c != '\r') {
        return c;
      }
    }
    return -1;
  }

  private Object value(int depth) {
    return switch (peek()) {
      case '{' -> container('}', depth + 1);
      case '[' -> container(']', depth + 1);
      case '"' -> string(builds);
      case 't' -> word("true", true);
      case 'f' -> word("false", false);
      case 'n' -> word("null", Jsonb.NULL);
      default -> number();
    };
  }

  private Object container(char closer, int depth) {
    Jsonb.requireDepth(depth);
    Map<String, Object> members = closer == '}' ? Jsonb.newObject() : null;
    List<Object> elements = new ArrayList<>();
    List<Part> listed = depth == 1 ? parts : null;
    at++;
    for (boolean first = true; peek() != closer; first = false) {
      if (!first) {
        expect(',');
      }
      String key = "";
      if (members != null) {
        key = string(builds || (decodes && listed != null));
        expect(':');
      }
      peek();
      int start = at;
      Object node = value(depth);
      if (listed != null) {
        listed.add(new Part(key, text.substring(start, at)));
      } else if (builds && members != null) {
        members.put(key, node);
      } else if (builds) {
        elements.add(node);
      }
    }
    at++;
    return members != null ? members : elements;
  }

  private void expect(char wanted) {
    if (peek() != wanted) {
      throw malformed("'" + wanted + "'");
    }
    at++;
  }

  private Object word(String word, Object node) {
    if (!text.startsWith(word, at)) {
      throw malformed("a value");
    }
    at += word.length();
    return node;
  }

  private Object number() {
    int start = at;
    takes('-');
    if (!takes('0')) {
      digits();
    }
    if (takes('.')) {
      digits();
    }
    if (takes('e') || takes('E')) {
      if (!takes('+')) {
        takes('-');
      }
      digits();
    }
    return builds ? decimal(text.substring(start, at)) : BigDecimal.ZERO;
  }

  /** Keeps a negative scale, since {@code 1e99999} is long only once it is printed. */
  private static BigDecimal decimal(String digits) {
    String refusal = "value overflows numeric format";
    BigDecimal number;
    try {
      number = digits.length() < 150_000 ? new BigDecimal(digits) : null;
    } catch (NumberFormatException e) {
      throw ErrorCode.INVALID.because(refusal, e);
    }
    if (number == null || number.scale() > 16_383 || number.scale() < -(Integer.MAX_VALUE / 2)) {
      throw ErrorCode.INVALID.because(refusal);
    }
    if (number.signum() == 0) {
      return number.scale() < 0 ? BigDecimal.ZERO : number;
    }
    if (number.precision() - number.scale() > 131_072) {
      throw ErrorCode.INVALID.because(refusal);
    }
    return number;
  }

  private boolean takes(char wanted) {
    boolean there = at < text.length() && text.charAt(at) == wanted;
    at += there ? 1 : 0;
    return there;
  }

  private void digits() {
    int start = at;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    if (at == start) {
      throw malformed("a value");
    }
  }

  private String string(boolean kept) {
    expect('"');
    StringBuilder decoded = null;
    int start = at;
    while (!takes('"')) {
      if (at == text.length() || text.charAt(at) < ' ') {
        throw malformed("the end of a string");
      }
      if (text.charAt(at++) == '\\') {
        decoded = decoded == null ? new StringBuilder() : decoded;
        decoded.append(text, start, at - 1).appendCodePoint(escape());
        start = at;
      }
    }
    if (!kept) {
      return "";
    }
    String rest = text.substring(start, at - 1);
    return decoded == null ? rest : decoded.append(rest).toString();
  }

  private int escape() {
    if (!takes('u')) {
      int known = at < text.length() ? "\"\\/bfnrt".indexOf(text.charAt(at++)) : -1;
      if (known < 0) {
        throw malformed("an escape");
      }
      return "\"\\/\b\f\n\r\t".charAt(known);
    }
    char unit = hexUnit();
    if (decodes && unit == 0) {
      throw ErrorCode.INVALID.because(
          "unsupported Unicode escape sequence: \\u0000 cannot be converted to text");
    }
    if (!decodes || !Character.isSurrogate(unit)) {
      return unit;
    }
    char low = takes('\\') && takes('u') ? hexUnit() : 0;
    if (!Character.isSurrogatePair(unit, low)) {
      throw malformed("a whole surrogate pair");
    }
    return Character.toCodePoint(unit, low);
  }

  private char hexUnit() {
    int unit = 0;
    for (int i = 0; i < 4; i++) {
      int digit = at < text.length() ? Utf8.digit(text.charAt(at++), 16) : -1;
      if (digit < 0) {
        throw malformed("four hexadecimal digits");
      }
      unit = unit * 16 + digit;
    }
    return (char) unit;
  }

  private Failure malformed(String wanted) {
    int place = text.codePointCount(0, at) + 1;
    return ErrorCode.INVALID.because(
        "invalid input syntax for type json: expected " + wanted + " at character " + place);
  }
}

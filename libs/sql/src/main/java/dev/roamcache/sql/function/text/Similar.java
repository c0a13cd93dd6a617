package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;

/** Turns a pattern of SIMILAR TO into a regular expression, the very one that PostgreSQL makes. */
final class Similar {
  /** Further into a bracket expression than this, a closing bracket is no longer a member. */
  private static final int PAST_OPENING = 3;

  private final StringBuilder out = new StringBuilder("^(?:");
  private int separators;
  private int openBrackets;
  private int placeInBracket;

  private Similar() {}

  static void addTo(Library library) {
    library.strict("similar_to_escape(text) text", a -> toRegex(a.text(0), "\\", a.context()));
    library.strict(
        "similar_to_escape(text, text) text", a -> toRegex(a.text(0), a.text(1), a.context()));
  }

  static String toRegex(String pattern, String escapeText, Context context) {
    int escape = Like.escapeCharacter(escapeText);
    Texts.reserve(3L * pattern.length(), context);
    Similar similar = new Similar();
    boolean escaped = false;
    for (int at = 0; at < pattern.length(); ) {
      int c = pattern.codePointAt(at);
      at += Character.charCount(c);
      if (!escaped && c == escape) {
        escaped = true;
        continue;
      }
      if (escape >= 0x80 && c >= 0x80) {
        // PostgreSQL copies these on a path of their own, which keeps no count of brackets.
        similar.out.append(escaped ? "\\" : "").appendCodePoint(c);
      } else if (escaped) {
        similar.escaped(c);
      } else if (similar.openBrackets > 0) {
        similar.bracketed(c);
      } else {
        similar.plain(c);
      }
      escaped = false;
    }
    return similar.out.append(")$").toString();
  }

  /** Two escaped quotes mark what {@code substring} gives. */
  private void escaped(int c) {
    if (c != '"' || openBrackets > 0) {
      out.append('\\').appendCodePoint(c);
      placeInBracket = PAST_OPENING;
    } else if (++separators > 2) {
      throw ErrorCode.INVALID.because(
          "SQL regular expression may not contain more than two escape-double-quote separators");
    } else {
      out.append(separators == 1 ? "){1,1}?(" : "){1,1}(?:");
    }
  }

  private void bracketed(int c) {
    out.append(c == '\\' ? "\\" : "").appendCodePoint(c);
    if (c == ']' && placeInBracket >= PAST_OPENING) {
      openBrackets--;
    } else {
      openBrackets += c == '[' ? 1 : 0;
      placeInBracket = c == '^' ? placeInBracket + 1 : PAST_OPENING;
    }
  }

  private void plain(int c) {
    switch (c) {
      case '%' -> out.append(".*");
      case '_' -> out.append('.');
      case '(' -> out.append("(?:");
      case '\\', '.', '^', '$' -> out.append('\\').appendCodePoint(c);
      case '[' -> {
        out.append('[');
        openBrackets = 1;
        placeInBracket = 1;
      }
      default -> out.appendCodePoint(c);
    }
  }
}

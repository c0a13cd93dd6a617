package dev.roamcache.sql.parser;

import java.util.Locale;

/** A word, literal or symbol of SQL, with where it starts and ends. */
public record Token(Type type, String text, int start, int end) {
  public enum Type {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    NAMED_PARAMETER,
    NUMBERED_PARAMETER,
    SYMBOL,
    END
  }

  public boolean is(String keyword) {
    return (type == Type.WORD || type == Type.SYMBOL) && text.equalsIgnoreCase(keyword);
  }

  String upper() {
    return text.toUpperCase(Locale.ROOT);
  }
}

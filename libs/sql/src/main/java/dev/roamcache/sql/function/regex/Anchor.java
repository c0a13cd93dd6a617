package dev.roamcache.sql.function.regex;

/** A condition on a place between two characters. */
enum Anchor {
  TEXT_START,
  TEXT_END,
  LINE_START,
  LINE_END,
  WORD_START,
  WORD_END,
  WORD_EDGE,
  NO_WORD_EDGE;

  boolean holds(String text, int at, Alphabet alphabet) {
    return switch (this) {
      case TEXT_START -> at == 0;
      case TEXT_END -> at == text.length();
      case LINE_START -> at == 0 || text.charAt(at - 1) == '\n';
      case LINE_END -> at == text.length() || text.charAt(at) == '\n';
      default -> {
        boolean before = at > 0 && alphabet.isWord(text.codePointBefore(at));
        boolean after = at < text.length() && alphabet.isWord(text.codePointAt(at));
        yield before == after
            ? this == NO_WORD_EDGE
            : this == WORD_EDGE || this == (after ? WORD_START : WORD_END);
      }
    };
  }
}

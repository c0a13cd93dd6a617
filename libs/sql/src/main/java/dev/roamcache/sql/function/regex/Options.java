package dev.roamcache.sql.function.regex;

import dev.roamcache.protocol.error.ErrorCode;

/** What the letters of a flags argument, or of a leading {@code (?...)}, have asked for. */
final class Options {
  boolean ignoresCase;
  boolean expanded;
  boolean literal;

  /** Whether {@code .} and {@code [^...]} leave out the newline. */
  boolean stopsAtNewline;

  /** Whether {@code ^} and {@code $} hold beside a newline. */
  boolean anchorsAtNewline;

  private boolean olderSyntax;

  void add(String letters) {
    letters.codePoints().forEach(this::add);
    if (olderSyntax && !literal) {
      throw ErrorCode.UNSUPPORTED.because(
          "basic and extended regular expressions (options b and e) are not supported");
    }
  }

  private void add(int letter) {
    switch (letter) {
      case 'c', 'i' -> ignoresCase = letter == 'i';
      case 't', 'x' -> expanded = letter == 'x';
      case 'q' -> literal = true;
      case 'b', 'e' -> {
        olderSyntax = true;
        literal = false;
      }
      case 'm', 'n', 'p', 's', 'w' -> {
        stopsAtNewline = letter != 's' && letter != 'w';
        anchorsAtNewline = letter != 's' && letter != 'p';
      }
      default ->
          throw ErrorCode.INVALID.because(
              "invalid regular expression option: \"" + Character.toString(letter) + "\"");
    }
  }
}

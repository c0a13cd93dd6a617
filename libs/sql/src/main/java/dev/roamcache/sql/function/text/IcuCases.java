package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.regex.Alphabet;
import java.util.Locale;

/** ICU's full case mapping for a language, wherever Java's is sure to be the same. */
final class IcuCases {
  private static final char SIGMA = 'Σ';

  /** Pairs of bounds around the letters that gained a case after Unicode 10, such as Georgian. */
  private static final int[] RECENT = {
    0x19b, 0x19b, 0x264, 0x264, 0x282, 0x282, 0x10d0, 0x10ff, 0x1c89, 0x1cbf, 0x1d8e, 0x1d8e,
    0x2c2f, 0x2c2f, 0x2c5f, 0x2c5f, 0xa794, 0xa794, 0xa7b8, 0xa7f6, 0x10570, 0x105bc, 0x10d50,
    0x10d85, 0x16e40, 0x16ed3
  };

  private final String collation;
  private final String language;

  IcuCases(String collation) {
    this.collation = collation;
    language = collation.equals("unicode") ? "und" : collation.substring(0, collation.indexOf('-'));
  }

  String lower(String text) {
    text.codePoints().forEach(c -> require(isSettled(c), "lower", c));
    StringBuilder plain = new StringBuilder(text);
    for (int at = text.indexOf(SIGMA); at >= 0; at = text.indexOf(SIGMA, at + 1)) {
      boolean before = at > 0 && isCasedNeighbour(text.codePointBefore(at));
      boolean after = at + 1 < text.length() && isCasedNeighbour(text.codePointAt(at + 1));
      plain.setCharAt(at, before && !after ? 'ς' : 'σ');
    }
    String dotted =
        isTurkic() ? plain.toString().replace('İ', 'i').replace('I', 'ı') : plain.toString();
    return dotted.toLowerCase(Locale.ROOT);
  }

  /** Whether a sigma is final depends on its neighbours, past any marks and apostrophes. */
  private boolean isCasedNeighbour(int c) {
    boolean cased = Alphabet.UNICODE.lower(c) != Alphabet.UNICODE.upper(c) && c != 0x345;
    require(cased || (c < 0x80 && "'.:^`".indexOf(c) < 0), "lower", SIGMA);
    return cased;
  }

  String upper(String text) {
    // ICU drops the accents of Greek, and has a rule of its own for one Armenian ligature.
    text.codePoints()
        .forEach(
            c ->
                require(
                    isSettled(c)
                        && !(language.equals("el") && c >= 0x300)
                        && !(language.equals("hy") && c == 0x587),
                    "upper",
                    c));
    return (isTurkic() ? text.replace('i', 'İ') : text).toUpperCase(Locale.ROOT);
  }

  /** ICU finds words by rules of its own, which agree with the simple ones on plain Latin words. */
  String initcap(String text) {
    text.codePoints().forEach(c -> require(isPlain(c), "initcap", c));
    return Cases.capitalized(text, Alphabet.UNICODE);
  }

  private boolean isPlain(int c) {
    boolean special =
        "ßİŉ".indexOf(c) >= 0
            || (isTurkic() && (c == 'i' || c == 'I'))
            || (language.equals("nl") && (c == 'j' || c == 'J'));
    boolean letter = c < 0x180 && Alphabet.UNICODE.lower(c) != Alphabet.UNICODE.upper(c);
    return letter ? !special && isSettled(c) : " \t\n\r-,;!?()/&\"".indexOf(c) >= 0;
  }

  private boolean isTurkic() {
    return language.equals("tr") || language.equals("az");
  }

  /** Whether every version of ICU maps this character as Java does, whatever is beside it. */
  private boolean isSettled(int c) {
    for (int i = 0; i < RECENT.length && c >= RECENT[i]; i += 2) {
      if (c <= RECENT[i + 1]) {
        return false;
      }
    }
    if (language.equals("lt")) {
      // Lithuanian keeps the dot of an i under an accent.
      return c < 0x300 ? "ÌÍĨ".indexOf(c) < 0 : Character.getType(c) != Character.NON_SPACING_MARK;
    }
    return c != 0x307 || !isTurkic();
  }

  private void require(boolean exact, String function, int c) {
    if (!exact) {
      throw ErrorCode.UNSUPPORTED.because(
          String.format(
              Locale.ROOT,
              "%s of a text with U+%04X is not supported under collation \"%s\"",
              function,
              c,
              collation));
    }
  }
}

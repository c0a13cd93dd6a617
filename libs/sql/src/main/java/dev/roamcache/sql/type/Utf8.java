package dev.roamcache.sql.type;

/** Facts about a text as PostgreSQL keeps it. */
public final class Utf8 {
  private Utf8() {}

  /** How many bytes it has. */
  public static long length(String text) {
    long bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        bytes += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
      }
    }
    return bytes;
  }

  /** Whether PostgreSQL's input functions pass over this character as white space. */
  public static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  /** The value of an ASCII digit in this radix, or -1. Java's own takes other scripts' too. */
  public static int digit(int c, int radix) {
    return c >= 0 && c < 0x80 ? Character.digit(c, radix) : -1;
  }
}

package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.value.Input;
import java.nio.charset.StandardCharsets;

/** A bytea is held as PostgreSQL prints it: {@code \x} and two digits for each byte. */
final class Bytes {
  static final String PREFIX = "\\x";

  private Bytes() {}

  static int length(String bytea) {
    return bytea.length() / 2 - 1;
  }

  static String digits(String bytea) {
    return bytea.substring(PREFIX.length());
  }

  static byte[] of(String bytea) {
    byte[] bytes = new byte[length(bytea)];
    for (int i = 0; i < bytes.length; i++) {
      int high = Character.digit(bytea.charAt(2 * i + 2), 16);
      bytes[i] = (byte) (high << 4 | Character.digit(bytea.charAt(2 * i + 3), 16));
    }
    return bytes;
  }

  /** A text with one character for each byte, on which the text functions can work. */
  static String asText(String bytea) {
    return new String(of(bytea), StandardCharsets.ISO_8859_1);
  }

  static String fromText(String text) {
    return Input.hex(text.getBytes(StandardCharsets.ISO_8859_1));
  }
}

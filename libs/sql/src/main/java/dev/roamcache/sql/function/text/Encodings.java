package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;

/** Functions between texts, bytes and numbers. */
final class Encodings {
  private static final String BASE64 =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  private static final int BYTES_A_LINE = 57;
  private static final String SPACES = " \t\n\r";

  private Encodings() {}

  static void addTo(Library library) {
    library.strict(
        "ascii(text) int4", a -> a.text(0).isEmpty() ? 0L : (long) a.text(0).codePointAt(0));
    library.strict("chr(int4) text", a -> character(a.whole(0)));
    library.strict("to_hex(int4) text", a -> Integer.toHexString((int) a.whole(0)));
    library.strict("to_hex(int8) text", a -> Long.toHexString(a.whole(0)));
    library.strict(
        "md5(text) text", a -> Bytes.digits(Input.hex(Digests.md5(utf8(a), a.context()))));
    library.strict(
        "md5(bytea) text",
        a -> Bytes.digits(Input.hex(Digests.md5(Bytes.of(a.text(0)), a.context()))));
    library.strict(
        "sha256(bytea) bytea", a -> Input.hex(Digests.sha256(Bytes.of(a.text(0)), a.context())));
    library.strict("encode(bytea, text) text", Encodings::encode);
    library.strict("decode(text, text) bytea", Encodings::decode);
    library.strict("convert_to(text, text) bytea", Encodings::convertTo);
    library.strict("convert_from(bytea, text) text", Encodings::convertFrom);
  }

  private static String character(long code) {
    if (code <= 0 || code > Character.MAX_CODE_POINT || (code >= 0xd800 && code <= 0xdfff)) {
      throw ErrorCode.INVALID.because("a text cannot hold a character with the number " + code);
    }
    return Character.toString((int) code);
  }

  private static byte[] utf8(Arguments arguments) {
    return arguments.text(0).getBytes(StandardCharsets.UTF_8);
  }

  private static String convertTo(Arguments arguments) {
    requireUtf8(arguments.text(1));
    Texts.reserve(2 * Utf8.length(arguments.text(0)), arguments.context());
    return Input.hex(utf8(arguments));
  }

  private static String convertFrom(Arguments arguments) {
    requireUtf8(arguments.text(1));
    byte[] bytes = Bytes.of(arguments.text(0));
    String text = new String(bytes, StandardCharsets.UTF_8);
    // Java replaces what is malformed, so that does not come back the same.
    if (text.indexOf(0) >= 0 || !Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))) {
      throw ErrorCode.INVALID.because("invalid byte sequence for encoding \"UTF8\"");
    }
    return text;
  }

  private static void requireUtf8(String encoding) {
    String name = encoding.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
    if (!name.equals("utf8") && !name.equals("unicode")) {
      throw ErrorCode.UNSUPPORTED.because(
          "the encoding " + Input.quoted(encoding) + " is not supported; only UTF8 is");
    }
  }

  private static String encode(Arguments arguments) {
    String bytea = arguments.text(0);
    Texts.reserve(2L * bytea.length(), arguments.context());
    return switch (arguments.text(1).toLowerCase(Locale.ROOT)) {
      case "hex" -> Bytes.digits(bytea);
      case "base64" -> toBase64(Bytes.of(bytea));
      case "escape" -> toEscapes(Bytes.of(bytea));
      default -> throw unrecognized(arguments.text(1));
    };
  }

  private static String decode(Arguments arguments) {
    String text = arguments.text(0);
    Texts.reserve(2 * Utf8.length(text), arguments.context());
    return Bytes.fromText(
        switch (arguments.text(1).toLowerCase(Locale.ROOT)) {
          case "hex" -> fromHex(text);
          case "base64" -> fromBase64(text);
          case "escape" -> fromEscapes(new String(utf8(arguments), StandardCharsets.ISO_8859_1));
          default -> throw unrecognized(arguments.text(1));
        });
  }

  private static Failure unrecognized(String format) {
    return ErrorCode.INVALID.because("unrecognized encoding: " + Input.quoted(format));
  }

  private static String toBase64(byte[] bytes) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < bytes.length; at += 3) {
      int count = Math.min(3, bytes.length - at);
      int bits = 0;
      for (int i = 0; i < count; i++) {
        bits |= (bytes[at + i] & 0xff) << (16 - 8 * i);
      }
      for (int i = 0; i < 4; i++) {
        out.append(i > count ? '=' : BASE64.charAt(bits >> (18 - 6 * i) & 63));
      }
      out.append((at + count) % BYTES_A_LINE == 0 ? "\n" : "");
    }
    return out.toString();
  }

  private static String toEscapes(byte[] bytes) {
    StringBuilder out = new StringBuilder();
    for (byte b : bytes) {
      if (b <= 0) {
        out.append('\\').append(b >> 6 & 3).append(b >> 3 & 7).append(b & 7);
      } else {
        out.append(b == '\\' ? "\\" : "").append((char) b);
      }
    }
    return out.toString();
  }

  private static String fromHex(String text) {
    StringBuilder bytes = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      if (SPACES.indexOf(text.charAt(at)) < 0) {
        bytes.append((char) (digit(text, at, 16) << 4 | digit(text, ++at, 16)));
      }
    }
    return bytes.toString();
  }

  private static int digit(String text, int at, int radix) {
    int digit = at < text.length() ? Utf8.digit(text.charAt(at), radix) : -1;
    if (digit < 0) {
      throw ErrorCode.INVALID.because(
          "invalid " + (radix == 16 ? "hexadecimal data " : "escape in ") + Input.quoted(text));
    }
    return digit;
  }

  /** Once it has seen padding, PostgreSQL reads on and takes every later group to be as short. */
  private static String fromBase64(String text) {
    StringBuilder bytes = new StringBuilder();
    int bytesAGroup = 3;
    int bits = 0;
    int count = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (SPACES.indexOf(c) >= 0) {
        continue;
      }
      bytesAGroup = c == '=' && bytesAGroup == 3 ? count - 1 : bytesAGroup;
      int digit = c == '=' ? 0 : BASE64.indexOf(c);
      if (digit < 0 || bytesAGroup < 1) {
        throw ErrorCode.INVALID.because("invalid symbol in base64 data " + Input.quoted(text));
      }
      bits = bits << 6 | digit;
      count = (count + 1) % 4;
      for (int i = 0; count == 0 && i < bytesAGroup; i++) {
        bytes.append((char) (bits >> (16 - 8 * i) & 0xff));
      }
    }
    if (count != 0) {
      throw ErrorCode.INVALID.because("invalid base64 end sequence");
    }
    return bytes.toString();
  }

  private static String fromEscapes(String text) {
    StringBuilder bytes = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) != '\\') {
        bytes.append(text.charAt(at));
      } else if (text.startsWith("\\", ++at)) {
        bytes.append('\\');
      } else {
        bytes.append(
            (char) (digit(text, at, 4) << 6 | digit(text, ++at, 8) << 3 | digit(text, ++at, 8)));
      }
    }
    return bytes.toString();
  }
}

package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The spellings that PostgreSQL takes beyond those of {@link Input}. Each is either rewritten as
 * one of those, or refused as unsupported rather than called invalid.
 */
final class Spellings {
  private static final Pattern RADIX = Pattern.compile("([+-]?)0([xob])((?:_?[\\da-f]){1,200})");
  private static final Pattern GROUPING = Pattern.compile("(?<=\\d)_(?=\\d)");
  private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)(?=$|[ t])");
  private static final Pattern SLASHED = Pattern.compile("^(\\d{4})/(\\d\\d?)/(\\d\\d?)");
  private static final Pattern AMERICAN = Pattern.compile("^(\\d\\d?)/(\\d\\d?)/(\\d{4})(?=$| )");
  private static final Pattern SHORT_OFFSET = Pattern.compile("(:[\\d.]+ ?[+-])(\\d(?::\\d\\d)?)$");
  private static final Pattern FAR_OFFSET =
      Pattern.compile(":[\\d.]+ ?[+-]1[6-8](?::?\\d\\d){0,2}(?: bc)?$");
  private static final String CLOCK = "\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,18})?)?";
  private static final Pattern ISO_TIME = Pattern.compile(CLOCK);
  private static final Pattern ISO_STAMP =
      Pattern.compile(
          "\\d{4,7}-\\d\\d?-\\d\\d?(?:[ t]" + CLOCK + "(?:[+-]\\d\\d(?::\\d\\d)?)?)?(?: bc)?");
  private static final Pattern DATE_LIKE =
      Pattern.compile("\\d|now|today|tomorrow|yesterday|allballs|epoch|infinity");

  private Spellings() {}

  /** As {@link Input#read}. */
  static String read(DataType type, String text) {
    Kind kind = type.kind();
    boolean moment = kind.hasDate() || kind == Kind.TIME;
    if ((kind.isNumber() && text.chars().anyMatch(c -> c > 127))
        || (moment && FAR_OFFSET.matcher(plain(text)).find())) {
      throw ErrorCode.INVALID.because(Input.quoted(text) + " is not a valid " + kind.sqlName());
    }
    Matcher clock = ISO_TIME.matcher(kind == Kind.DATE ? text : "");
    if (clock.find()) {
      // A date drops the time that follows it, but that must still be a time.
      Input.read(DataType.of(Kind.TIME), clock.group());
    }
    try {
      return Input.read(type, text);
    } catch (Failure refusal) {
      String plain = plain(text);
      String usual =
          moment
              ? moment(kind, plain)
              : kind.isNumber() ? number(kind, plain) : kind == Kind.BOOLEAN ? truth(plain) : plain;
      if (isBeyondReach(kind, usual)) {
        throw ErrorCode.UNSUPPORTED.because(
            "the spelling "
                + Input.quoted(text)
                + " of a "
                + kind.sqlName()
                + " is not supported"
                + (moment ? "; use ISO 8601" : ""),
            refusal);
      }
      if (usual.equals(plain)) {
        throw refusal;
      }
      return read(type, usual);
    }
  }

  private static String plain(String text) {
    return text.trim().toLowerCase(Locale.ROOT);
  }

  private static boolean isBeyondReach(Kind kind, String text) {
    if (kind.hasDate() || kind == Kind.TIME) {
      return !text.equals("infinity")
          && !(kind == Kind.TIME ? ISO_TIME : ISO_STAMP).matcher(text).matches()
          && DATE_LIKE.matcher(text).find();
    }
    return kind.isFloat()
        ? text.matches("[+-]?0x.+|[+-]?nan.+|[+-]nan")
        : kind == Kind.BYTEA && text.matches("(?s)(?!\\\\x).*\\\\.*|\\\\x.*\\s.*");
  }

  private static String number(Kind kind, String text) {
    if (kind.isFloat()) {
      return text;
    }
    Matcher radix = RADIX.matcher(text);
    if (!radix.matches()) {
      return GROUPING.matcher(text).replaceAll("");
    }
    int base = "x".equals(radix.group(2)) ? 16 : "o".equals(radix.group(2)) ? 8 : 2;
    String digits = radix.group(3).replace("_", "");
    return digits.chars().allMatch(digit -> Character.digit(digit, base) >= 0)
        ? new BigInteger(radix.group(1) + digits, base).toString()
        : text;
  }

  private static String truth(String text) {
    return switch (text) {
      case "tr", "tru", "ye" -> "t";
      case "fa", "fal", "fals", "of" -> "f";
      default -> text;
    };
  }

  private static String moment(Kind kind, String text) {
    if (kind == Kind.TIME) {
      return text.equals("allballs") ? "00:00" : text;
    }
    if (text.equals("epoch") || text.equals("+infinity")) {
      return text.equals("epoch") ? "1970-01-01" : "infinity";
    }
    String dashed = COMPACT.matcher(text).replaceFirst("$1-$2-$3");
    dashed = SLASHED.matcher(dashed).replaceFirst("$1-$2-$3");
    dashed = AMERICAN.matcher(dashed).replaceFirst("$3-$1-$2");
    return SHORT_OFFSET.matcher(dashed).replaceFirst("$1\\0$2");
  }
}

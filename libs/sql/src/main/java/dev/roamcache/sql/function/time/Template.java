package dev.roamcache.sql.function.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A format of {@code to_char} or {@code to_timestamp}, split into patterns and plain characters.
 */
final class Template {
  /** Longer ones first, where one begins another. */
  private static final List<String> PATTERNS =
      List.of(
          ("A.D. A.M. AD AM B.C. BC CC DAY DDD DD DY D FF1 FF2 FF3 FF4 FF5 FF6 FX HH24 HH12 HH IDDD"
                  + " ID IW IYYY IYY IY I J MI MM MONTH MON MS OF P.M. PM Q RM SSSSS SSSS SS TZH"
                  + " TZM TZ US WW W Y,YYY YYYY YYY YY Y")
              .split(" "));

  private static final List<String> CAPITALIZED = List.of("Day", "Dy", "Month", "Mon");

  /**
   * @param pattern in upper case; empty for a plain character
   * @param text as it was written
   * @param prefix {@code FM}, {@code TM} or nothing
   * @param suffix {@code TH}, {@code th} or nothing
   */
  record Part(String pattern, String text, String prefix, String suffix, boolean quoted) {
    boolean isPlain() {
      return pattern.isEmpty();
    }

    /** A word in the case in which this pattern was written. */
    String cased(String upper) {
      if (text.equals(pattern)) {
        return upper;
      }
      int kept = Character.isUpperCase(text.charAt(0)) ? 1 : 0;
      return upper.substring(0, kept) + upper.substring(kept).toLowerCase(Locale.ROOT);
    }
  }

  private Template() {}

  static List<Part> ofDates(String format) {
    return split(format, PATTERNS, true);
  }

  static List<Part> split(String format, List<String> patterns, boolean modifiers) {
    List<Part> parts = new ArrayList<>();
    int at = 0;
    while (at < format.length()) {
      String prefix = modifiers ? found(format, at, "FM", "fm", "TM", "tm") : "";
      at += prefix.length();
      String written = patternAt(format, at, patterns, modifiers);
      if (!written.isEmpty()) {
        at += written.length();
        String suffix = modifiers ? found(format, at, "TH", "th", "SP") : "";
        at += suffix.length();
        parts.add(
            new Part(
                written.toUpperCase(Locale.ROOT),
                written,
                prefix.toUpperCase(Locale.ROOT),
                suffix.equals("SP") ? "" : suffix,
                false));
      } else if (format.startsWith("\"", at)) {
        at++;
        while (at < format.length() && format.charAt(at) != '"') {
          boolean escape = format.charAt(at) == '\\' && at + 1 < format.length();
          at = plain(format, escape ? at + 1 : at, true, parts);
        }
        at++;
      } else if (at < format.length()) {
        at = plain(format, format.startsWith("\\\"", at) ? at + 1 : at, false, parts);
      }
    }
    return parts;
  }

  private static int plain(String format, int at, boolean quoted, List<Part> parts) {
    int end = format.offsetByCodePoints(at, 1);
    parts.add(new Part("", format.substring(at, end), "", "", quoted));
    return end;
  }

  private static String patternAt(String format, int at, List<String> patterns, boolean dates) {
    for (String word : dates ? CAPITALIZED : List.<String>of()) {
      if (format.startsWith(word, at)) {
        return word;
      }
    }
    for (String pattern : patterns) {
      if (format.regionMatches(true, at, pattern, 0, pattern.length())) {
        String written = found(format, at, pattern, pattern.toLowerCase(Locale.ROOT));
        if (!written.isEmpty()) {
          return written;
        }
      }
    }
    return "";
  }

  private static String found(String format, int at, String... words) {
    for (String word : words) {
      if (format.startsWith(word, at)) {
        return word;
      }
    }
    return "";
  }
}

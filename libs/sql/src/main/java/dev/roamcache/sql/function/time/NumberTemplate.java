package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A format of {@code to_char} for numbers: its parts, and what they say of the whole. */
final class NumberTemplate {
  private static final List<String> PATTERNS =
      List.of(", . 0 9 B C D EEEE FM G L MI PL PR RN SG SP S TH V".split(" "));

  final List<Template.Part> parts;
  int wholePlaces;
  int decimalPlaces;
  boolean point;

  /** The place of the first 0 before the point, from which the number is padded with zeros. */
  int firstZero = Integer.MAX_VALUE;

  /** How many places there are up to the last 0. */
  int zeroPlaces;

  private final Set<String> used = new HashSet<>();
  private int placesBeforeSign = -1;

  NumberTemplate(String format) {
    parts = Template.split(format, PATTERNS, false);
    for (Template.Part part : parts) {
      note(part.pattern());
      used.add(part.pattern());
    }
    boolean loose = has("MI") || has("PL") || has("SG");
    require(!has("S") || !(loose || has("PR")), "a format with S can have no other sign");
    if (has("PR") && loose) {
      throw ErrorCode.UNSUPPORTED.because("a format with PR and another sign is not supported");
    }
  }

  boolean has(String pattern) {
    return used.contains(pattern);
  }

  /** Whether an S stands before some of the whole digits. */
  boolean signLeads() {
    return placesBeforeSign >= 0 && placesBeforeSign != wholePlaces;
  }

  private void note(String pattern) {
    switch (pattern) {
      case "9", "0" -> {
        require(!has("PR"), "digits must come before PR");
        if (pattern.equals("0")) {
          firstZero = point ? firstZero : Math.min(firstZero, wholePlaces);
          zeroPlaces = wholePlaces + decimalPlaces + 1;
        }
        wholePlaces += point ? 0 : 1;
        decimalPlaces += point ? 1 : 0;
      }
      case ".", "D" -> {
        require(!point, "a format can have only one decimal point");
        point = true;
      }
      case "S" -> {
        require(!has("S"), "a format can have only one S");
        placesBeforeSign = point ? -1 : wholePlaces;
      }
      case "EEEE", "RN", "TH", "V" ->
          throw ErrorCode.UNSUPPORTED.because(
              "the number pattern " + pattern + " is not supported");
      default -> {}
    }
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw ErrorCode.INVALID.because(rule);
    }
  }
}

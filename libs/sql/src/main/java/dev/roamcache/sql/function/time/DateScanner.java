package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.function.Arguments;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes the fields that a format names out of a text, as leniently as PostgreSQL does. */
final class DateScanner {
  private static final List<String> MONTHS = Stream.of(Month.values()).map(Month::name).toList();
  private static final List<String> DAYS =
      Stream.of(DayOfWeek.values()).map(DayOfWeek::name).toList();
  private static final Pattern WORDS =
      Pattern.compile("[ABP]\\.?[CDM]\\.?|DAY|DY|MON|MONTH|RM|FX|OF|TZH?");

  private final String text;
  private final ScannedDate found = new ScannedDate();
  private int at;
  private boolean fixed;

  /** How many more characters were passed over than the format has accounted for. */
  private int slack;

  private DateScanner(String text) {
    this.text = text;
  }

  static ScannedDate scan(Arguments call) {
    call.context().require(100L * call.text(1).length());
    List<Template.Part> parts = call.remembered(call.text(1), Template::ofDates);
    DateScanner scanner = new DateScanner(call.text(0));
    for (int i = 0; i < parts.size() && scanner.at < scanner.text.length(); i++) {
      scanner.take(parts.get(i), i == 0, i + 1 < parts.size() && isDigits(parts.get(i + 1)));
    }
    return scanner.found;
  }

  private static boolean isDigits(Template.Part part) {
    return part.isPlain()
        ? isDigit(part.text().charAt(0))
        : !WORDS.matcher(part.pattern()).matches();
  }

  private void take(Template.Part part, boolean first, boolean digitsFollow) {
    fixed |= part.pattern().equals("FX");
    if (!fixed && (first || !part.isPlain())) {
      slack += skipSpaces();
    }
    if (!part.isPlain()) {
      field(part, digitsFollow && part.suffix().isEmpty() && !part.prefix().equals("FM"));
      slack = fixed ? slack : skipSpaces();
    } else if (fixed) {
      skip();
    } else if (!part.quoted() && isSeparator(part.text().charAt(0))) {
      if (isSeparator(peek())) {
        skip();
      } else {
        slack--;
      }
    } else if (slack > 0) {
      slack--;
    } else {
      skip();
    }
  }

  private void field(Template.Part part, boolean bounded) {
    String pattern = part.pattern();
    switch (pattern) {
      case "FX" -> fixed = true;
      case "AM", "PM", "A.M.", "P.M." -> {
        found.set(
            "PM",
            word(part, pattern.length() > 2 ? List.of("A.M.", "P.M.") : List.of("AM", "PM"), 4));
        found.set("HH12", 1);
      }
      case "AD", "BC" -> found.set("BC", word(part, List.of("AD", "BC"), 2));
      case "A.D.", "B.C." -> found.set("BC", word(part, List.of("A.D.", "B.C."), 4));
      case "MONTH", "MON" -> found.set("MM", 1 + word(part, MONTHS, pattern.length() > 3 ? 9 : 3));
      case "DAY", "DY" -> found.set("DAY", 1 + word(part, DAYS, pattern.length() > 2 ? 9 : 3));
      case "TZH", "OF" -> offset(part, bounded);
      default -> {
        numberField(part, bounded);
        for (int i = 0; i < part.suffix().length(); i++) {
          skip();
        }
      }
    }
  }

  private void numberField(Template.Part part, boolean bounded) {
    String pattern = part.pattern();
    int start = at;
    switch (pattern) {
      case "HH", "HH12" -> {
        found.set("HH", number(part, 2, bounded));
        found.set("HH12", 1);
      }
      case "HH24" -> found.set("HH", number(part, 2, bounded));
      case "MI", "SS", "MM", "DD", "DDD", "J", "TZM", "SSSS", "SSSSS" ->
          found.set(
              pattern.equals("SSSSS") ? "SSSS" : pattern,
              number(part, pattern.equals("TZM") ? 2 : pattern.length(), bounded));
      case "Q" -> number(part, 1, bounded);
      case "MS" ->
          found.set("MS", number(part, 3, bounded) * (long) DatePrinter.tenTo(3 - (at - start)));
      case "US", "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" -> {
        int digits = pattern.equals("US") ? 6 : pattern.charAt(2) - '0';
        found.set("US", number(part, digits, bounded) * (long) DatePrinter.tenTo(6 - (at - start)));
        found.keepDigits(digits);
      }
      case "YYYY" -> found.set("YYYY", number(part, 4, bounded));
      case "YYY", "YY", "Y" -> {
        int year = number(part, pattern.length(), bounded);
        found.set("YYYY", at - start < 4 ? nearest2020(year) : year);
      }
      default ->
          throw ErrorCode.UNSUPPORTED.because(
              "the pattern " + pattern + " is not supported for reading a date");
    }
  }

  private static int nearest2020(int year) {
    return year + (year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : 1000);
  }

  /** A minus may have been passed over already, as a separator that the format lacks. */
  private void offset(Template.Part part, boolean bounded) {
    char sign = peek();
    boolean signed = sign == '+' || sign == '-' || sign == ' ';
    found.setWest(signed ? sign == '-' : slack > 0 && text.charAt(at - 1) == '-');
    at += signed ? 1 : 0;
    found.set("TZH", number(part, 2, bounded));
    if (part.pattern().equals("OF") && peek() == ':') {
      at++;
      found.set("TZM", number(part, 2, bounded));
    }
  }

  /** Takes all the digits there are, unless more digits follow in the format. */
  private int number(Template.Part part, int width, boolean bounded) {
    skipSpaces();
    int start = at;
    at += peek() == '-' || peek() == '+' ? 1 : 0;
    while (isDigit(peek()) && (!bounded || at < start + width)) {
      at++;
    }
    try {
      if (!bounded || at == start + width) {
        return Integer.parseInt(text.substring(start, at));
      }
    } catch (NumberFormatException e) {
      throw mismatch(part, start);
    }
    throw mismatch(part, start);
  }

  private int word(Template.Part part, List<String> words, int letters) {
    for (int i = 0; i < words.size(); i++) {
      int length = Math.min(letters, words.get(i).length());
      if (text.regionMatches(true, at, words.get(i), 0, length)) {
        at += length;
        return i;
      }
    }
    throw mismatch(part, at);
  }

  private Failure mismatch(Template.Part part, int start) {
    return ErrorCode.INVALID.because(
        Input.quoted(text.substring(start)) + " is not a valid value for " + part.text());
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : 0;
  }

  private void skip() {
    at = at < text.length() ? text.offsetByCodePoints(at, 1) : at;
  }

  private int skipSpaces() {
    int start = at;
    while (isSpace(peek())) {
      at++;
    }
    return at - start;
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isSeparator(char c) {
    return isSpace(c) || (c > ' ' && c < 127 && !Character.isLetterOrDigit(c));
  }
}

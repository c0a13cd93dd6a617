package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code to_char} of a timestamp or an interval. */
final class DatePrinter {
  private static final List<String> ROMAN =
      List.of("I II III IV V VI VII VIII IX X XI XII".split(" "));

  /** Null for an interval, which has no place in the calendar. */
  private final @Nullable LocalDate date;

  private final int year;
  private final int month;
  private final int day;
  private final long micros;
  private final String zone;

  private DatePrinter(Object value, boolean zoned) {
    zone = zoned ? "UTC" : "";
    if (value instanceof Interval interval) {
      date = null;
      year = interval.months() / 12;
      month = interval.months() % 12;
      day = interval.days();
      micros = interval.micros();
    } else {
      date = Dates.dateOf((Long) value);
      year = date.getYear();
      month = date.getMonthValue();
      day = date.getDayOfMonth();
      micros = Dates.timeOf((Long) value);
    }
  }

  static @Nullable String print(Arguments call) {
    Object value = call.value(0);
    boolean finite =
        value instanceof Interval span ? span.isFinite() : Dates.isFinite((Long) value);
    if (!finite || call.text(1).isEmpty()) {
      return null;
    }
    call.context().require(100L * call.text(1).length());
    DatePrinter printer = new DatePrinter(value, call.type(0).is(Base.TIMESTAMPTZ));
    StringBuilder text = new StringBuilder();
    for (Template.Part part : call.remembered(call.text(1), Template::ofDates)) {
      text.append(part.isPlain() ? part.text() : printer.word(part));
    }
    return text.toString();
  }

  private String word(Template.Part part) {
    boolean bare = !part.prefix().isEmpty();
    boolean filled = part.prefix().equals("FM");
    boolean afternoon = micros / Interval.HOUR % 24 >= 12;
    return switch (part.pattern()) {
      case "AM", "PM" -> part.cased(afternoon ? "PM" : "AM");
      case "A.M.", "P.M." -> part.cased(afternoon ? "P.M." : "A.M.");
      case "AD", "BC" -> part.cased(date(part).getYear() > 0 ? "AD" : "BC");
      case "A.D.", "B.C." -> part.cased(date(part).getYear() > 0 ? "A.D." : "B.C.");
      case "MONTH" -> padded(part.cased(date(part).getMonth().name()), bare ? 0 : 9);
      case "MON" -> part.cased(date(part).getMonth().name().substring(0, 3));
      case "DAY" -> padded(part.cased(date(part).getDayOfWeek().name()), bare ? 0 : 9);
      case "DY" -> part.cased(date(part).getDayOfWeek().name().substring(0, 3));
      case "RM" -> month == 0 && year == 0 ? "" : padded(part.cased(roman()), filled ? 0 : 4);
      case "TZ" -> dated(part, part.cased(zone));
      case "TZH" -> dated(part, "+00");
      case "TZM" -> dated(part, "00");
      case "OF" -> dated(part, filled ? "+0" : "+00");
      case "FX" -> "";
      default -> withSuffix(number(part, filled), part.suffix());
    };
  }

  private String roman() {
    int number = month > 0 ? month : month < 0 ? 13 + month : year > 0 ? 12 : 1;
    return ROMAN.get(number - 1);
  }

  private String number(Template.Part part, boolean filled) {
    String pattern = part.pattern();
    int two = filled ? 0 : 2;
    long hours = micros / Interval.HOUR;
    long fraction = micros % Interval.SECOND;
    int dayOfYear = date == null ? (year * 12 + month) * 30 + day : date.getDayOfYear();
    return switch (pattern) {
      case "HH", "HH12" -> signed(hours % 12 == 0 ? 12 : hours % 12, two, hours);
      case "HH24" -> signed(hours, two, hours);
      case "MI" -> signed(micros / Interval.MINUTE % 60, two);
      case "SS" -> signed(micros / Interval.SECOND % 60, two);
      case "MS" -> zeros(fraction / 1000, 3);
      case "US" -> zeros(fraction, 6);
      case "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" -> {
        int digits = pattern.charAt(2) - '0';
        yield zeros(fraction / tenTo(6 - digits), digits);
      }
      case "SSSS", "SSSSS" -> zeros(micros / Interval.SECOND, 0);
      case "MM" -> signed(month, two);
      case "DDD" -> zeros(dayOfYear, filled ? 0 : 3);
      case "DD" -> zeros(day, two);
      case "D" -> zeros(date(part).getDayOfWeek().getValue() % 7 + 1, 0);
      case "ID" -> zeros(date(part).getDayOfWeek().getValue(), 0);
      case "WW" -> zeros((dayOfYear - 1) / 7 + 1, two);
      case "W" -> zeros((day - 1) / 7 + 1, 0);
      case "Q" -> month == 0 ? "" : zeros((month - 1) / 3 + 1, 0);
      case "CC" -> signed(date == null ? year / 100 : Fields.ordinal(year, 100), two);
      case "Y,YYY" -> shown(year) / 1000 + "," + zeros(shown(year) % 1000, 3);
      case "YYYY", "YYY", "YY", "Y" -> year(shown(year), pattern.length(), filled);
      default -> calendarNumber(pattern, filled);
    };
  }

  private String calendarNumber(String pattern, boolean filled) {
    if (date == null) {
      throw ErrorCode.UNSUPPORTED.because(
          "the pattern " + pattern + " is not supported for an interval");
    }
    int week = Dates.isoWeek(date);
    return switch (pattern) {
      case "J" -> zeros(Dates.days(date) + Dates.JULIAN_2000, 0);
      case "IW" -> zeros(week, filled ? 0 : 2);
      case "IDDD" -> zeros((week - 1) * 7L + date.getDayOfWeek().getValue(), filled ? 0 : 3);
      default -> year(shown(Dates.thursday(date).getYear()), pattern.length(), filled);
    };
  }

  private int shown(int anyYear) {
    return date == null || anyYear > 0 ? anyYear : 1 - anyYear;
  }

  private static String year(int year, int digits, boolean filled) {
    return signed(
        digits == 4 ? year : year % tenTo(digits), filled || digits == 1 ? 0 : digits, year);
  }

  private LocalDate date(Template.Part part) {
    if (date == null) {
      throw ErrorCode.INVALID.because(
          "the pattern " + part.text() + " needs a date, and an interval has none");
    }
    return date;
  }

  private String dated(Template.Part part, String text) {
    date(part);
    return text;
  }

  private static String withSuffix(String number, String suffix) {
    if (suffix.isEmpty() || number.isEmpty()) {
      return number;
    }
    int last = number.charAt(number.length() - 1) - '0';
    boolean teen = number.length() > 1 && number.charAt(number.length() - 2) == '1';
    String ending = teen || last > 3 ? "th" : List.of("th", "st", "nd", "rd").get(last);
    return number + (suffix.equals("TH") ? ending.toUpperCase(Locale.ROOT) : ending);
  }

  private static String signed(long value, int digits) {
    return signed(value, digits, value);
  }

  /** Leaves room for a minus if the whole, of which the value is a part, is negative. */
  private static String signed(long value, int digits, long whole) {
    return zeros(value, digits > 0 && whole < 0 ? digits + 1 : digits);
  }

  private static String zeros(long value, int width) {
    String sign = value < 0 ? "-" : "";
    String digits = Long.toString(Math.abs(value));
    return sign + "0".repeat(Math.max(0, width - sign.length() - digits.length())) + digits;
  }

  private static String padded(String word, int width) {
    return word + " ".repeat(Math.max(0, width - word.length()));
  }

  static int tenTo(int power) {
    return power <= 0 ? 1 : 10 * tenTo(power - 1);
  }
}

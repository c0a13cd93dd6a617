package dev.roamcache.sql.type;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A unit of an interval or a field of a date, with the spellings that PostgreSQL takes for it. */
public enum Unit {
  MICROSECOND("microsecon us usec usecs usecond useconds"),
  MILLISECOND("millisecon ms msec msecs msecond mseconds"),
  SECOND("s sec secs second seconds"),
  MINUTE("m mm min mins minute minutes"),
  HOUR("h hr hrs hour hours"),
  DAY("d day days"),
  WEEK("w week weeks"),
  MONTH("mon mons month months"),
  QUARTER("qtr quarter"),
  YEAR("y yr yrs year years"),
  DECADE("dec decs decade decades"),
  CENTURY("c cent century centuries"),
  MILLENNIUM("mil mils millennium millennia"),
  ISOYEAR("isoyear"),
  JULIAN("j jd julian"),
  EPOCH("epoch"),
  DOW("dow"),
  ISODOW("isodow"),
  DOY("doy"),
  TIMEZONE("timezone timezone_h timezone_m");

  /** PostgreSQL reads no further into a unit's name. */
  private static final int LETTERS = 10;

  private final List<String> spellings;

  Unit(String spellings) {
    this.spellings = List.of(spellings.split(" "));
  }

  public static @Nullable Unit named(String name) {
    String word = name.substring(0, Math.min(name.length(), LETTERS)).toLowerCase(Locale.ROOT);
    for (Unit unit : values()) {
      if (unit.spellings.contains(word)) {
        return unit;
      }
    }
    return null;
  }

  public boolean isWithin(Unit first, Unit last) {
    return compareTo(first) >= 0 && compareTo(last) <= 0;
  }

  /** The length of a day or a shorter unit. */
  public long micros() {
    return switch (this) {
      case MICROSECOND -> 1;
      case MILLISECOND -> 1000;
      case SECOND -> Interval.SECOND;
      case MINUTE -> Interval.MINUTE;
      case HOUR -> Interval.HOUR;
      default -> Interval.DAY;
    };
  }

  /** The length of a unit from a month to a millennium. */
  public int months() {
    return switch (this) {
      case QUARTER -> 3;
      case YEAR -> 12;
      case DECADE -> 120;
      case CENTURY -> 1200;
      case MILLENNIUM -> 12_000;
      default -> 1;
    };
  }
}

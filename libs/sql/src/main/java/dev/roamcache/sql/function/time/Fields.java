package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.number.Decimals;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import dev.roamcache.sql.type.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** {@code extract}, which gives a {@code numeric}, and {@code date_part}, which gives a float. */
final class Fields {
  private static final long UNIX_MICROS = Dates.UNIX_DAYS * Interval.DAY;

  private final Unit unit;
  private final boolean exact;

  private Fields(Unit unit, boolean exact) {
    this.unit = unit;
    this.exact = exact;
  }

  static @Nullable Object extract(Arguments call) {
    Unit unit = call.remembered(call.text(0), Fields::unit);
    Fields fields = new Fields(unit, call.resultType().is(Base.NUMERIC));
    Base type = call.type(1).base();
    // A date has no time for extract, but date_part takes it for its midnight.
    boolean dateAlone = type == Base.DATE && fields.exact;
    boolean known =
        switch (type) {
          case TIME -> unit.isWithin(Unit.MICROSECOND, Unit.HOUR) || unit == Unit.EPOCH;
          case INTERVAL ->
              (unit.isWithin(Unit.MICROSECOND, Unit.MILLENNIUM) && unit != Unit.WEEK)
                  || unit == Unit.EPOCH;
          case TIMESTAMPTZ -> true;
          default ->
              dateAlone
                  ? unit.isWithin(Unit.DAY, Unit.DOY)
                  : unit != Unit.TIMEZONE || !Dates.isFinite(call.whole(1));
        };
    if (!known) {
      throw lacks(type, call.text(0));
    }
    if (type == Base.INTERVAL) {
      return fields.ofInterval((Interval) call.value(1));
    }
    long value = call.whole(1);
    if (!Dates.isFinite(value)) {
      return unit.isWithin(Unit.YEAR, Unit.EPOCH)
          ? (Object) (value * Double.POSITIVE_INFINITY)
          : null;
    }
    if (type == Base.TIME) {
      return fields.ofTime(value);
    }
    return dateAlone
        ? fields.whole(fields.ofDate(value))
        : fields.ofTimestamp(type == Base.DATE ? Dates.midnight(value) : value);
  }

  static Unit unit(String name) {
    Unit unit = Unit.named(name);
    if (unit == null) {
      throw ErrorCode.INVALID.because(Input.quoted(name) + " is not a unit of time");
    }
    return unit;
  }

  static Failure lacks(Base type, String unit) {
    return ErrorCode.INVALID.because(
        "the unit " + Input.quoted(unit) + " does not apply to type " + type.sqlName());
  }

  private Object ofTime(long micros) {
    long ofMinute = micros % Interval.MINUTE;
    long seconds = ofMinute / Interval.SECOND;
    long fraction = ofMinute % Interval.SECOND;
    return switch (unit) {
      case MICROSECOND -> whole(ofMinute);
      case MILLISECOND ->
          exact ? BigDecimal.valueOf(ofMinute, 3) : (Object) (seconds * 1e3 + fraction / 1e3);
      case SECOND -> exact ? BigDecimal.valueOf(ofMinute, 6) : (Object) (seconds + fraction / 1e6);
      case MINUTE -> whole(micros / Interval.MINUTE % 60);
      case HOUR -> whole(micros / Interval.HOUR);
      default -> exact ? BigDecimal.valueOf(micros, 6) : (Object) (micros / 1e6);
    };
  }

  private long ofDate(long days) {
    LocalDate date = Dates.date(days);
    int year = date.getYear();
    return switch (unit) {
      case DAY -> date.getDayOfMonth();
      case WEEK -> Dates.isoWeek(date);
      case MONTH -> date.getMonthValue();
      case QUARTER -> (date.getMonthValue() + 2) / 3;
      case YEAR, CENTURY, MILLENNIUM -> ordinal(year, unit.months() / 12);
      case DECADE -> Math.floorDiv(year, 10);
      case ISOYEAR -> ordinal(Dates.thursday(date).getYear(), 1);
      case JULIAN -> days + Dates.JULIAN_2000;
      case EPOCH -> (days + Dates.UNIX_DAYS) * 86_400;
      case DOW -> date.getDayOfWeek().getValue() % 7;
      case ISODOW -> date.getDayOfWeek().getValue();
      case DOY -> date.getDayOfYear();
      default -> 0;
    };
  }

  /** Which run of so many years holds a year. There is no year 0, and no century 0. */
  static int ordinal(int year, int years) {
    return Math.floorDiv(year - 1, years) + (year > 0 ? 1 : 0);
  }

  private Object ofTimestamp(long micros) {
    long days = Math.floorDiv(micros, Interval.DAY);
    long time = Dates.timeOf(micros);
    if (unit.isWithin(Unit.MICROSECOND, Unit.HOUR)) {
      return ofTime(time);
    }
    if (unit == Unit.EPOCH) {
      return micros < Long.MAX_VALUE - UNIX_MICROS
          ? ofTime(micros + UNIX_MICROS)
          : lateEpoch(micros);
    }
    if (unit != Unit.JULIAN) {
      return whole(ofDate(days));
    }
    if (exact) {
      return BigDecimal.valueOf(ofDate(days))
          .add(Decimals.divide(BigDecimal.valueOf(time), BigDecimal.valueOf(Interval.DAY)));
    }
    long seconds = time / Interval.SECOND;
    return ofDate(days) + (seconds + time % Interval.SECOND / 1e6) / 86_400;
  }

  /** In the last 30 years of the range PostgreSQL divides, and loses digits. */
  private Object lateEpoch(long micros) {
    if (!exact) {
      return ((double) micros + UNIX_MICROS) / 1e6;
    }
    BigDecimal total = BigDecimal.valueOf(micros).add(BigDecimal.valueOf(UNIX_MICROS));
    return Decimals.divide(total, BigDecimal.valueOf(Interval.SECOND))
        .setScale(6, RoundingMode.HALF_UP);
  }

  private @Nullable Object ofInterval(Interval value) {
    if (!value.isFinite()) {
      boolean grows = unit.isWithin(Unit.HOUR, Unit.DAY) || unit.isWithin(Unit.YEAR, Unit.EPOCH);
      return grows ? (Object) Intervals.outline(value) : null;
    }
    int months = value.months();
    return switch (unit) {
      case DAY -> whole(value.days());
      case MONTH -> whole(months % 12);
      case QUARTER -> whole(months % 12 / 3 + 1);
      case YEAR, DECADE, CENTURY, MILLENNIUM -> whole(months / unit.months());
      case EPOCH -> seconds(value);
      default -> ofTime(value.micros());
    };
  }

  /** A year counts as 365.25 days here, and a month as 30. */
  private Object seconds(Interval value) {
    long years = value.months() / 12 * 31_557_600L;
    long months = value.months() % 12 * 2_592_000L;
    long days = value.days() * 86_400L;
    return exact
        ? BigDecimal.valueOf(value.micros(), 6).add(BigDecimal.valueOf(years + months + days))
        : (Object) (value.micros() / 1e6 + years + months + days);
  }

  private Object whole(long value) {
    return exact ? BigDecimal.valueOf(value) : (Object) (double) value;
  }
}

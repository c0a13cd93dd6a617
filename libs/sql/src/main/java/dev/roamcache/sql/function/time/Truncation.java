package dev.roamcache.sql.function.time;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import dev.roamcache.sql.type.Unit;
import java.time.LocalDate;

/** {@code date_trunc}. */
final class Truncation {
  private Truncation() {}

  static long ofTimestamp(Arguments call, Zone zone) {
    long value = call.whole(1);
    if (!Dates.isFinite(value)) {
      return value;
    }
    Unit unit = unit(call);
    long local = zone.toLocal(value);
    if (unit.isWithin(Unit.MICROSECOND, Unit.HOUR)) {
      return Dates.checkedTimestamp(value - Math.floorMod(local, unit.micros()));
    }
    LocalDate date = Dates.dateOf(local);
    int year = date.getYear();
    LocalDate first =
        switch (unit) {
          case DAY -> date;
          case WEEK -> date.minusDays(date.getDayOfWeek().getValue() - 1);
          case MONTH, QUARTER, YEAR ->
              date.withDayOfMonth(1).minusMonths((date.getMonthValue() - 1) % unit.months());
          case DECADE -> LocalDate.of(year - Math.floorMod(year, 10), 1, 1);
          default -> LocalDate.of(year - Math.floorMod(year - 1, unit.months() / 12), 1, 1);
        };
    return zone.toInstant(Dates.days(first), 0);
  }

  static Interval ofInterval(Arguments call) {
    Interval value = (Interval) call.value(1);
    if (!value.isFinite()) {
      return value;
    }
    Unit unit = unit(call);
    if (unit == Unit.WEEK) {
      throw Fields.lacks(Base.INTERVAL, call.text(0));
    }
    if (unit.isWithin(Unit.MONTH, Unit.MILLENNIUM)) {
      return new Interval(value.months() - value.months() % unit.months(), 0, 0);
    }
    long micros = unit == Unit.DAY ? 0 : value.micros() - value.micros() % unit.micros();
    return new Interval(value.months(), value.days(), micros);
  }

  private static Unit unit(Arguments call) {
    Unit unit =
        call.count() > 2 ? Fields.unit(call.text(0)) : call.remembered(call.text(0), Fields::unit);
    // Of all the spellings of a unit, PostgreSQL leaves out this one here.
    if (!unit.isWithin(Unit.MICROSECOND, Unit.MILLENNIUM) || call.text(0).equalsIgnoreCase("mm")) {
      throw Fields.lacks(call.type(1).base(), call.text(0));
    }
    return unit;
  }
}

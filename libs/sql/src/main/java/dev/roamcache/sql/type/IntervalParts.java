package dev.roamcache.sql.type;

/** The sum of the quantities in an interval's text. It overflows with an ArithmeticException. */
final class IntervalParts {
  private int years;
  private int months;
  private int days;
  private long micros;

  /** A fraction of a year goes to whole months; any other spills into days and microseconds. */
  void add(Unit unit, long whole, double fraction) {
    switch (unit) {
      case MICROSECOND, MILLISECOND, SECOND, MINUTE, HOUR -> {
        micros = Math.addExact(micros, Math.multiplyExact(whole, unit.micros()));
        spillMicros(fraction * unit.micros());
      }
      case DAY -> {
        days = Math.addExact(days, Math.toIntExact(whole));
        spillMicros(fraction * Interval.DAY);
      }
      case WEEK -> {
        days = Math.addExact(days, Math.multiplyExact(Math.toIntExact(whole), 7));
        spillDays(fraction * 7);
      }
      case MONTH -> {
        months = Math.addExact(months, Math.toIntExact(whole));
        spillDays(fraction * 30);
      }
      case YEAR, DECADE, CENTURY, MILLENNIUM -> {
        int each = unit.months() / 12;
        years = Math.addExact(years, Math.multiplyExact(Math.toIntExact(whole), each));
        months = Math.addExact(months, (int) Math.rint(fraction * each * 12));
      }
      default -> throw new IllegalArgumentException();
    }
  }

  /** As in PostgreSQL, a clock replaces what a fraction to its right has spilled. */
  void setClock(long clock) {
    micros = clock;
  }

  void negate() {
    years = Math.negateExact(years);
    months = Math.negateExact(months);
    days = Math.negateExact(days);
    micros = Math.negateExact(micros);
  }

  Interval sum() {
    return new Interval(Math.toIntExact(years * 12L + months), days, micros);
  }

  private void spillDays(double amount) {
    days = Math.addExact(days, (int) amount);
    spillMicros((amount - (int) amount) * Interval.DAY);
  }

  private void spillMicros(double amount) {
    long whole = (long) amount;
    micros = Math.addExact(micros, whole + (long) Math.rint(amount - whole));
  }
}

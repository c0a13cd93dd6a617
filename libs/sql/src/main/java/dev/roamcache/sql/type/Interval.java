package dev.roamcache.sql.type;

/** A length of time. The parts stay apart, since months and days vary in length. */
public record Interval(int months, int days, long micros) {
  public static final long SECOND = 1_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  public static final Interval ZERO = new Interval(0, 0, 0);
  public static final Interval INFINITY =
      new Interval(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);
  public static final Interval MINUS_INFINITY =
      new Interval(Integer.MIN_VALUE, Integer.MIN_VALUE, Long.MIN_VALUE);

  public boolean isFinite() {
    return (micros != Long.MAX_VALUE || !equals(INFINITY))
        && (micros != Long.MIN_VALUE || !equals(MINUS_INFINITY));
  }

  /** The sign of the whole, with months of 30 days. */
  public int signum() {
    return wholeDays() == 0 ? Long.signum(restOfDay()) : Long.signum(wholeDays());
  }

  long wholeDays() {
    return months * 30L + days + Math.floorDiv(micros, DAY);
  }

  long restOfDay() {
    return Math.floorMod(micros, DAY);
  }
}

package dev.roamcache.jdbc;

import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts dates and times. The classes of {@code java.sql} count on the Julian calendar before
 * 1582 and PostgreSQL does not, so they are converted by their fields, never by their milliseconds.
 */
final class SqlTimes {
  /** The milliseconds that pgjdbc gives for infinity, and takes for it. */
  private static final long LATEST = 9_223_372_036_825_200_000L;

  private static final long EARLIEST = -9_223_372_036_832_400_000L;
  private static final LocalDate EPOCH = LocalDate.of(1970, 1, 1);
  private static final Set<Object> MAXIMA =
      Set.of(LocalDate.MAX, LocalDateTime.MAX, OffsetDateTime.MAX, Instant.MAX);
  private static final Set<Object> MINIMA =
      Set.of(LocalDate.MIN, LocalDateTime.MIN, OffsetDateTime.MIN, Instant.MIN);
  private static final Pattern TEXT =
      Pattern.compile(
          "(?:(\\d{4,7})-(\\d\\d)-(\\d\\d))?[ T]?(\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)?"
              + " ?(Z|[-+]\\d\\d(?::\\d\\d){0,2})?( BC)?");

  /** A value's fields. What it lacks is that of midnight on 1 January 1970. */
  private record Fields(LocalDateTime local, @Nullable ZoneOffset offset) {
    boolean isInfinite() {
      return local.equals(LocalDateTime.MAX) || local.equals(LocalDateTime.MIN);
    }

    /** The moment, in the value's own zone if it has one. */
    long millis(TimeZone otherwise) {
      if (isInfinite()) {
        return local.getYear() > 0 ? LATEST : EARLIEST;
      }
      return offset == null
          ? millisOf(local, otherwise)
          : millisOf(local, TimeZone.getTimeZone("UTC")) - offset.getTotalSeconds() * 1000L;
    }

    LocalDateTime in(TimeZone zone) {
      return offset == null ? local : fieldsOf(millis(zone), zone);
    }

    OffsetDateTime inUtc() {
      if (isInfinite()) {
        return local.getYear() > 0 ? OffsetDateTime.MAX : OffsetDateTime.MIN;
      }
      return local
          .atOffset(offset == null ? ZoneOffset.UTC : offset)
          .withOffsetSameInstant(ZoneOffset.UTC);
    }
  }

  private SqlTimes() {}

  static TimeZone zone(@Nullable Calendar calendar) {
    return calendar == null ? TimeZone.getDefault() : calendar.getTimeZone();
  }

  static Timestamp timestamp(Cell cell, TimeZone zone) throws SQLException {
    Fields fields = fields(cell);
    Timestamp timestamp = new Timestamp(fields.millis(zone));
    if (!fields.isInfinite()) {
      timestamp.setNanos(fields.local().getNano());
    }
    return timestamp;
  }

  static Date date(Cell cell, TimeZone zone) throws SQLException {
    Fields fields = fields(cell);
    return new Date(
        fields.isInfinite()
            ? fields.millis(zone)
            : millisOf(fields.in(zone).toLocalDate().atStartOfDay(), zone));
  }

  static Time time(Cell cell, TimeZone zone) throws SQLException {
    Fields fields = fields(cell);
    if (fields.isInfinite()) {
      throw cell.cannotBe("Time", "22007");
    }
    LocalDateTime local =
        cell.type().jdbcType() == Types.TIME
            ? fields.local()
            : EPOCH.atTime(fields.local().toLocalTime());
    return new Time(new Fields(local, fields.offset()).millis(zone));
  }

  /** The value in a class for dates or times, or null if its type does not convert to that. */
  static @Nullable Object as(Cell cell, Class<?> wanted) throws SQLException {
    String type = cell.type().name();
    boolean moment = cell.type().jdbcType() == Types.TIMESTAMP;
    TimeZone zone = TimeZone.getDefault();
    return switch (wanted.getName()) {
      case "java.sql.Date" -> date(cell, zone);
      case "java.sql.Time" -> time(cell, zone);
      case "java.sql.Timestamp" -> timestamp(cell, zone);
      case "java.util.Date" -> new java.util.Date(fields(cell).millis(zone));
      case "java.util.Calendar" ->
          new Calendar.Builder().setInstant(fields(cell).millis(zone)).build();
      case "java.time.LocalDate" ->
          type.equals("date") || type.equals("timestamp")
              ? fields(cell).local().toLocalDate()
              : null;
      case "java.time.LocalTime" -> type.equals("time") ? timeOfDay(fields(cell)) : null;
      case "java.time.LocalDateTime" -> type.equals("timestamp") ? fields(cell).local() : null;
      case "java.time.OffsetTime" ->
          type.equals("timetz")
              ? timeOfDay(fields(cell))
                  .atOffset(Objects.requireNonNullElse(fields(cell).offset(), ZoneOffset.UTC))
              : null;
      case "java.time.OffsetDateTime" -> moment ? fields(cell).inUtc() : null;
      case "java.time.ZonedDateTime" -> moment ? fields(cell).inUtc().toZonedDateTime() : null;
      case "java.time.Instant" -> moment ? instant(fields(cell)) : null;
      default -> null;
    };
  }

  /**
   * A parameter as text with its zone's offset. Like pgjdbc's, it then means the clock's reading to
   * a column without a zone, and the moment to a column with one. A time of day has no offset.
   */
  static String text(java.util.Date value, TimeZone zone) {
    long millis = value.getTime();
    if (millis == LATEST || millis == EARLIEST) {
      return millis > 0 ? "infinity" : "-infinity";
    }
    LocalDateTime local = fieldsOf(millis, zone);
    if (value instanceof Timestamp timestamp) {
      local = local.withNano(timestamp.getNanos());
    } else if (value instanceof Date) {
      local = local.toLocalDate().atStartOfDay();
      millis = millisOf(local, zone);
    }
    String offset =
        ZoneOffset.ofTotalSeconds(zone.getOffset(millis) / 1000).getId().replace("Z", "+00");
    return value instanceof Time ? local.toLocalTime().toString() : text(local, offset);
  }

  static String text(LocalDateTime local, String offset) {
    int year = local.getYear();
    return String.format(
        Locale.ROOT,
        "%04d-%02d-%02d %s%s%s",
        year > 0 ? year : 1 - year,
        local.getMonthValue(),
        local.getDayOfMonth(),
        local.toLocalTime(),
        offset,
        year > 0 ? "" : " BC");
  }

  /** PostgreSQL's word for a {@code java.time} class's MIN or MAX, or null for any other value. */
  static @Nullable String infinity(Object value) {
    return MAXIMA.contains(value) ? "infinity" : MINIMA.contains(value) ? "-infinity" : null;
  }

  private static Instant instant(Fields fields) {
    if (fields.isInfinite()) {
      return fields.local().getYear() > 0 ? Instant.MAX : Instant.MIN;
    }
    return fields.inUtc().toInstant();
  }

  /** LocalTime has no 24:00, so its last nanosecond stands for that. */
  private static LocalTime timeOfDay(Fields fields) {
    return fields.local().toLocalDate().equals(EPOCH)
        ? fields.local().toLocalTime()
        : LocalTime.MAX;
  }

  private static Fields fields(Cell cell) throws SQLException {
    Object value = cell.value();
    String infinity =
        value instanceof String word && word.endsWith("infinity") ? word : infinity(value);
    if ("infinity".equals(infinity) || "-infinity".equals(infinity)) {
      return new Fields("infinity".equals(infinity) ? LocalDateTime.MAX : LocalDateTime.MIN, null);
    }
    if (value instanceof LocalDate date) {
      return new Fields(date.atStartOfDay(), null);
    }
    if (value instanceof LocalDateTime local) {
      return new Fields(local, null);
    }
    if (value instanceof Instant instant) {
      return new Fields(LocalDateTime.ofInstant(instant, ZoneOffset.UTC), ZoneOffset.UTC);
    }
    return parse(cell);
  }

  private static Fields parse(Cell cell) throws SQLException {
    Matcher parts = TEXT.matcher(cell.text().strip());
    if (!parts.matches() || (parts.group(1) == null && parts.group(4) == null)) {
      throw cell.cannotBe("a date or a time", "22007");
    }
    try {
      LocalDate date = EPOCH;
      if (parts.group(1) != null) {
        int year = Integer.parseInt(parts.group(1));
        date =
            LocalDate.of(
                parts.group(6) == null ? year : 1 - year,
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)));
      }
      String time = Objects.requireNonNullElse(parts.group(4), "00:00");
      return new Fields(
          time.equals("24:00:00")
              ? date.plusDays(1).atStartOfDay()
              : date.atTime(LocalTime.parse(time)),
          parts.group(5) == null ? null : ZoneOffset.of(parts.group(5)));
    } catch (DateTimeException e) {
      throw cell.cannotBe("a date or a time", "22008");
    }
  }

  private static long millisOf(LocalDateTime local, TimeZone zone) {
    Calendar calendar = new GregorianCalendar(zone);
    int year = local.getYear();
    calendar.set(Calendar.ERA, year > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
    calendar.set(
        year > 0 ? year : 1 - year,
        local.getMonthValue() - 1,
        local.getDayOfMonth(),
        local.getHour(),
        local.getMinute(),
        local.getSecond());
    calendar.set(Calendar.MILLISECOND, local.getNano() / 1_000_000);
    return calendar.getTimeInMillis();
  }

  private static LocalDateTime fieldsOf(long millis, TimeZone zone) {
    Calendar calendar = new GregorianCalendar(zone);
    calendar.setTimeInMillis(millis);
    int year = calendar.get(Calendar.YEAR);
    // Adding the days lets 29 February of a year that is leap only to the Julian calendar pass.
    return LocalDate.of(
            calendar.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
            calendar.get(Calendar.MONTH) + 1,
            1)
        .plusDays(calendar.get(Calendar.DAY_OF_MONTH) - 1L)
        .atTime(
            calendar.get(Calendar.HOUR_OF_DAY),
            calendar.get(Calendar.MINUTE),
            calendar.get(Calendar.SECOND),
            calendar.get(Calendar.MILLISECOND) * 1_000_000);
  }
}

package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Dates;
import dev.roamcache.sql.type.Interval;
import java.time.DateTimeException;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Dates, times, intervals, series and {@code to_char}. The session's zone is always UTC. */
public final class TimeLibrary {
  private static final List<String> TIMESTAMPS = List.of("timestamp", "timestamptz");

  private final Library library;

  private TimeLibrary(Library library) {
    this.library = library;
  }

  public static void addTo(Library library) {
    TimeLibrary time = new TimeLibrary(library);
    time.addDatesAndTimes();
    time.addIntervals();
    TIMESTAMPS.forEach(time::addTimestamps);
    time.addZones();
    time.addConstructors();
    time.addFormats();
    for (String type : List.of("date", "time", "timestamp", "timestamptz", "interval")) {
      time.add("extract(text, " + type + ") numeric", Fields::extract);
      time.add("date_part(text, " + type + ") float8", Fields::extract);
    }
    for (String type : List.of("time", "timestamp", "timestamptz")) {
      for (String first : List.of(type, "interval")) {
        for (String second : List.of(type, "interval")) {
          library.lenient(
              "overlaps(" + String.join(",", type, first, type, second) + ") bool",
              TimeLibrary::overlaps);
        }
      }
    }
    for (String type : List.of("int4", "int8", "numeric")) {
      Body.Rows body = type.equals("numeric") ? Series::ofDecimals : Series::ofIntegers;
      library.rows("generate_series(X, X) X".replace("X", type), body);
      library.rows("generate_series(X, X, X) X".replace("X", type), body);
    }
    for (String name : List.of("now", "transaction_timestamp", "statement_timestamp")) {
      library.clocked(name + "() timestamptz", call -> call.context().now());
    }
  }

  private void addDatesAndTimes() {
    addSum("date", "int4", "date", (date, days) -> Timestamps.plusDays((Long) date, (Long) days));
    add("-(date, int4) date", call -> Timestamps.plusDays(call.whole(0), -call.whole(1)));
    add("-(date, date) int4", call -> Timestamps.daysBetween(call.whole(0), call.whole(1)));
    addSum("date", "time", "timestamp", (date, time) -> Timestamps.at((Long) date, (Long) time));
    addSum(
        "date",
        "interval",
        "timestamp",
        (date, span) -> Timestamps.plus(Dates.midnight((Long) date), (Interval) span, Zone.UTC));
    add(
        "-(date, interval) timestamp",
        call ->
            Timestamps.plus(
                Dates.midnight(call.whole(0)), Intervals.negate(span(call, 1)), Zone.UTC));
    add("isfinite(date) bool", call -> Dates.isFinite(call.whole(0)));
    addSum(
        "time",
        "interval",
        "time",
        (time, span) -> Timestamps.turn((Long) time, (Interval) span, 1));
    add("-(time, interval) time", call -> Timestamps.turn(call.whole(0), span(call, 1), -1));
    add("-(time, time) interval", call -> new Interval(0, 0, call.whole(0) - call.whole(1)));
  }

  private void addIntervals() {
    add("+(interval, interval) interval", call -> Intervals.plus(span(call, 0), span(call, 1)));
    add("-(interval, interval) interval", call -> Intervals.minus(span(call, 0), span(call, 1)));
    add("-(interval) interval", call -> Intervals.negate(span(call, 0)));
    add("*(interval, float8) interval", call -> Intervals.times(span(call, 0), call.real(1)));
    add("*(float8, interval) interval", call -> Intervals.times(span(call, 1), call.real(0)));
    add("/(interval, float8) interval", call -> Intervals.divide(span(call, 0), call.real(1)));
    add("justify_hours(interval) interval", call -> Intervals.justifyHours(span(call, 0)));
    add("justify_days(interval) interval", call -> Intervals.justifyDays(span(call, 0)));
    add("justify_interval(interval) interval", call -> Intervals.justify(span(call, 0)));
    add("isfinite(interval) bool", call -> span(call, 0).isFinite());
    add("date_trunc(text, interval) interval", Truncation::ofInterval);
    library.aggregate("sum(interval) interval", () -> new Intervals.Total(false));
    library.aggregate("avg(interval) interval", () -> new Intervals.Total(true));
  }

  private void addTimestamps(String type) {
    UnaryOperator<String> of = declaration -> declaration.replace("X", type);
    addSum(
        type,
        "interval",
        type,
        (timestamp, span) -> Timestamps.plus((Long) timestamp, (Interval) span, Zone.UTC));
    add(of.apply("-(X, interval) X"), call -> move(call, Intervals.negate(span(call, 1))));
    add(of.apply("-(X, X) interval"), call -> Timestamps.between(call.whole(0), call.whole(1)));
    add(of.apply("age(X, X) interval"), call -> Timestamps.age(call.whole(0), call.whole(1)));
    library.clocked(
        of.apply("age(X) interval"), call -> Timestamps.age(today(call), call.whole(0)));
    add(of.apply("isfinite(X) bool"), call -> Dates.isFinite(call.whole(0)));
    add(of.apply("date_trunc(text, X) X"), call -> Truncation.ofTimestamp(call, Zone.UTC));
    add(
        of.apply("date_bin(interval, X, X) X"),
        call -> Timestamps.bin(span(call, 0), call.whole(1), call.whole(2)));
    library.rows(of.apply("generate_series(X, X, interval) X"), Series::ofTimestamps);
  }

  private void addZones() {
    for (String zone : List.of("text", "interval")) {
      add("timezone(" + zone + ", timestamp) timestamptz", TimeLibrary::atZone);
      add("timezone(" + zone + ", timestamptz) timestamp", TimeLibrary::atZone);
    }
    add(
        "date_trunc(text, timestamptz, text) timestamptz",
        call ->
            Dates.isFinite(call.whole(1))
                ? Truncation.ofTimestamp(call, zone(call, 2))
                : call.whole(1));
    for (String rest : List.of(") timestamptz", ", text) timestamptz")) {
      add("date_add(timestamptz, interval" + rest, call -> move(call, span(call, 1)));
      add(
          "date_subtract(timestamptz, interval" + rest,
          call -> move(call, Intervals.negate(span(call, 1))));
    }
    library.rows(
        "generate_series(timestamptz, timestamptz, interval, text) timestamptz",
        Series::ofTimestamps);
  }

  private void addConstructors() {
    add("make_date(int4, int4, int4) date", call -> Dates.checkedDate(Constructors.date(call)));
    add("make_time(int4, int4, float8) time", call -> Constructors.time(call, 0));
    String fields = "(int4, int4, int4, int4, int4, float8";
    for (String type : TIMESTAMPS) {
      add("make_" + type + fields + ") " + type, call -> Constructors.timestamp(call, Zone.UTC));
    }
    add(
        "make_timestamptz" + fields + ", text) timestamptz",
        call -> Constructors.timestamp(call, call.remembered(call.text(6), Zone::namedOrIso)));
    List<String> parts = List.of("int4", "int4", "int4", "int4", "int4", "int4", "float8");
    for (int given = 0; given <= parts.size(); given++) {
      add(
          "make_interval(" + String.join(",", parts.subList(0, given)) + ") interval",
          Constructors::interval);
    }
    add("to_timestamp(float8) timestamptz", call -> Constructors.ofEpoch(call.real(0)));
  }

  private void addFormats() {
    for (String type : List.of("timestamp", "timestamptz", "interval")) {
      add("to_char(" + type + ", text) text", DatePrinter::print);
    }
    for (String type : List.of("int4", "int8", "numeric", "float4", "float8")) {
      add("to_char(" + type + ", text) text", NumberPrinter::print);
    }
    add("to_date(text, text) date", call -> DateScanner.scan(call).toDate());
    add("to_timestamp(text, text) timestamptz", call -> DateScanner.scan(call).toTimestamp());
  }

  /** Declares {@code +} both ways round. */
  private void addSum(String left, String right, String result, BinaryOperator<Object> sum) {
    add(
        "+(" + left + ", " + right + ") " + result,
        call -> sum.apply(call.value(0), call.value(1)));
    add(
        "+(" + right + ", " + left + ") " + result,
        call -> sum.apply(call.value(1), call.value(0)));
  }

  /** The bodies leave it to Java's exact arithmetic and calendar to notice what is out of range. */
  private void add(String declaration, Body.Scalar body) {
    library.strict(
        declaration,
        call -> {
          try {
            return body.apply(call);
          } catch (ArithmeticException | DateTimeException e) {
            throw ErrorCode.INVALID.because(
                "a date, time or interval is out of range: " + e.getMessage(), e);
          }
        });
  }

  private static Interval span(Arguments call, int index) {
    return (Interval) call.value(index);
  }

  private static Zone zone(Arguments call, int index) {
    return call.value(index) instanceof Interval offset
        ? Zone.of(offset)
        : call.remembered(call.text(index), Zone::named);
  }

  private static long today(Arguments call) {
    long now = call.context().now();
    return now - Dates.timeOf(now);
  }

  private static long move(Arguments call, Interval span) {
    return Timestamps.plus(call.whole(0), span, call.count() > 2 ? zone(call, 2) : Zone.UTC);
  }

  private static long atZone(Arguments call) {
    long value = call.whole(1);
    if (!Dates.isFinite(value)) {
      return value;
    }
    return call.type(1).is(Base.TIMESTAMPTZ)
        ? Dates.checkedTimestamp(zone(call, 0).toLocal(value))
        : zone(call, 0).toInstant(Math.floorDiv(value, Interval.DAY), Dates.timeOf(value));
  }

  private static @Nullable Object overlaps(Arguments call) {
    return Timestamps.overlap(
        (Long) call.orNull(0), end(call, 1), (Long) call.orNull(2), end(call, 3));
  }

  /** The end of a period, which may be given by its length. */
  private static @Nullable Long end(Arguments call, int index) {
    if (!(call.orNull(index) instanceof Interval length)) {
      return (Long) call.orNull(index);
    }
    if (!(call.orNull(index - 1) instanceof Long start)) {
      return null;
    }
    return call.type(0).is(Base.TIME)
        ? Timestamps.turn(start, length, 1)
        : Timestamps.plus(start, length, Zone.UTC);
  }
}

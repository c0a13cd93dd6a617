package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.WriteSettings;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps the meaning of a statement that runs under the database's own settings, as a write does.
 * What would depend on them is done in UTC and with Roamcache's text for a value, or is refused.
 */
final class Neutral {
  /** For a query, which runs under Roamcache's settings. */
  static final Neutral NEEDLESS = new Neutral(Set.of(), "");

  /** Given timestamps in UTC, these do what they do to instants in that zone. */
  private static final Set<String> BY_CALENDAR =
      Set.of("+", "-", "age", "date_part", "date_trunc", "extract", "overlaps", "to_char");

  /** With this many arguments, these take a zone as one more. */
  private static final Map<String, Integer> ZONE_FOLLOWS =
      Map.of("date_add", 2, "date_subtract", 2, "generate_series", 3, "make_timestamptz", 6);

  private static final Set<String> PRINTING =
      Set.of("||", "concat", "concat_ws", "format", "quote_literal", "quote_nullable");
  private static final Pattern PRINTING_WITHIN =
      Pattern.compile("array_to_string|.*to_jsonb?|jsonb?_(build_.*|.*agg)");
  private static final Pattern ZONE_FIELD = Pattern.compile("(?i)tz|of");

  private final Set<Base> unsettled;
  private final String printer;

  private Neutral(Set<Base> unsettled, String printer) {
    this.unsettled = unsettled;
    this.printer = printer;
  }

  static Neutral under(WriteSettings settings) {
    return new Neutral(settings.printedOtherwise(), settings.printer());
  }

  boolean inUtc() {
    return !unsettled.contains(Base.TIMESTAMPTZ);
  }

  /** A value that is about to be printed. */
  String printed(String value, Type type) {
    boolean opaque = holds(type, Set.of(Base.OTHER)) && !unsettled.isEmpty();
    return opaque || holds(type, unsettled) ? printer + "(" + value + ")" : value;
  }

  /** A value to which an interval is about to be added, where only the order matters. */
  String onCalendar(String value, Type type) {
    return !inUtc() && type.is(Base.TIMESTAMPTZ) ? atUtc(value) : value;
  }

  /** A value that is about to be cast. */
  String converted(String value, Type from, Type to) {
    if (to.base().isText()) {
      return printed(value, from);
    }
    if (from.isLike(to)) {
      return value;
    }
    if (from.base().category() == 'D' && to.base().category() == 'D') {
      return !inUtc() && to.is(Base.TIMESTAMPTZ)
          ? atUtc(value + "::timestamp")
          : onCalendar(value, from);
    }
    Set<Base> read = new HashSet<>(unsettled);
    read.retainAll(Set.of(Base.TIMESTAMPTZ, Base.INTERVAL));
    boolean prints = to.is(Base.ARRAY) && to.element().base().isText();
    if (holds(to, read) && !from.is(Base.TIME)
        || from.is(Base.ARRAY) && holds(from, prints ? unsettled : read)) {
      throw refusal("a cast from " + from + " to " + to);
    }
    return value;
  }

  /** A call, which {@code write} makes of its arguments' SQL. */
  String call(
      String name,
      List<Expr> arguments,
      List<String> values,
      Type result,
      Function<List<String>, String> write) {
    List<Type> types = arguments.stream().map(Expr::type).toList();
    if (PRINTING.contains(name) && result.base().isText()) {
      return write.apply(each(values, types, this::printed));
    }
    if (PRINTING_WITHIN.matcher(name).matches()
        && types.stream().anyMatch(type -> holds(type, unsettled))) {
      throw refusal(name + " of " + types);
    }
    if (inUtc()) {
      return write.apply(values);
    }
    boolean instants = types.stream().anyMatch(type -> type.is(Base.TIMESTAMPTZ));
    if (name.equals("age") && values.size() == 1
        || name.equals("to_timestamp") && values.size() == 2
        || name.equals("to_char") && instants && mayShowZone(arguments.get(1))) {
      throw refusal(name + " of " + types);
    }
    if (result.is(Base.TIMESTAMPTZ) && ZONE_FOLLOWS.getOrDefault(name, -1) == values.size()) {
      return write.apply(Stream.concat(values.stream(), Stream.of("'UTC'")).toList());
    }
    if (!instants
        || !BY_CALENDAR.contains(name)
        || name.equals("date_trunc") && values.size() == 3) {
      return write.apply(values);
    }
    return onCalendar(write.apply(each(values, types, this::onCalendar)), result);
  }

  private static boolean mayShowZone(Expr pattern) {
    return !(pattern instanceof Expr.Constant constant)
        || ZONE_FIELD.matcher(String.valueOf(constant.value())).find();
  }

  private static List<String> each(
      List<String> values, List<Type> types, BiFunction<String, Type, String> change) {
    return IntStream.range(0, values.size())
        .mapToObj(i -> change.apply(values.get(i), types.get(i)))
        .toList();
  }

  /** Turns an instant into its time in UTC, and such a time into its instant. */
  private static String atUtc(String value) {
    return "(" + value + " AT TIME ZONE 'UTC')";
  }

  private static boolean holds(Type type, Set<Base> bases) {
    return bases.contains(type.base())
        || type.parts().stream().anyMatch(part -> holds(part, bases));
  }

  private static Failure refusal(String what) {
    return ErrorCode.UNSUPPORTED.because(
        what
            + " is not supported in a write to this database, whose time zone or output settings would change its value");
  }
}

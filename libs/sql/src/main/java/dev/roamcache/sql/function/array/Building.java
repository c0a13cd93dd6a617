package dev.roamcache.sql.function.array;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.SqlArray.Dimension;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that make an array of values or of other arrays. */
final class Building {
  private Building() {}

  static void addTo(Library library) {
    for (String name : List.of("array_append", "||")) {
      library.lenient(name + "(T[], T) T[]", a -> extended(a, 0, 1));
    }
    for (String name : List.of("array_prepend", "||")) {
      library.lenient(name + "(T, T[]) T[]", a -> extended(a, 1, 0));
    }
    for (String name : List.of("array_cat", "||")) {
      library.lenient(name + "(T[], T[]) T[]", Building::concatenated);
    }
    library.lenient(
        "$array(T...) T[]", a -> made(values(a), List.of(new Dimension(1, a.count())), a));
    library.lenient("$stack(T[]...) T[]", Building::stacked);
    // Arrays of arrays are of the same type as arrays, so one signature serves both aggregates.
    library.lenientAggregate("array_agg(T) T[]", Gathering::new);
  }

  /** Counts what the items weigh, though they are shared, since the array may be printed. */
  static SqlArray made(List<@Nullable Object> items, List<Dimension> shape, Arguments call) {
    call.context().work(items.size());
    call.context().require(SqlArray.weightOf(items));
    return SqlArray.of(items, shape);
  }

  private static List<@Nullable Object> values(Arguments arguments) {
    List<@Nullable Object> values = new ArrayList<>(arguments.count());
    for (int i = 0; i < arguments.count(); i++) {
      values.add(arguments.orNull(i));
    }
    return values;
  }

  private static SqlArray orEmpty(@Nullable Object array) {
    return array == null ? SqlArray.EMPTY : (SqlArray) array;
  }

  private static SqlArray extended(Arguments arguments, int arrayAt, int itemAt) {
    SqlArray array = orEmpty(arguments.orNull(arrayAt));
    if (array.dimensions().size() > 1) {
      throw ErrorCode.INVALID.because("argument must be empty or one-dimensional array");
    }
    List<@Nullable Object> items = new ArrayList<>(array.items());
    long lower = items.isEmpty() ? 1 : array.dimensions().get(0).lower();
    boolean before = itemAt < arrayAt;
    items.add(before ? 0 : items.size(), arguments.orNull(itemAt));
    // PostgreSQL puts an item below the lower bound, checks that, and then moves the bound back.
    int length = Dimension.of(before ? lower - 1 : lower, items.size()).length();
    return made(items, List.of(new Dimension((int) lower, length)), arguments);
  }

  private static @Nullable Object concatenated(Arguments arguments) {
    SqlArray left = orEmpty(arguments.orNull(0));
    SqlArray right = orEmpty(arguments.orNull(1));
    if (left.items().isEmpty() || right.items().isEmpty()) {
      return arguments.orNull(left.items().isEmpty() && arguments.orNull(1) != null ? 1 : 0);
    }
    boolean leftLeads = left.dimensions().size() >= right.dimensions().size();
    List<Dimension> shape = new ArrayList<>((leftLeads ? left : right).dimensions());
    List<Dimension> added = (leftLeads ? right : left).dimensions();
    int outer = added.size() == shape.size() ? 1 : 0;
    if (!shape.subList(1, shape.size()).equals(added.subList(outer, added.size()))) {
      throw ErrorCode.INVALID.because("cannot concatenate incompatible arrays");
    }
    long length = (long) shape.get(0).length() + (outer == 1 ? added.get(0).length() : 1);
    shape.set(0, Dimension.of(shape.get(0).lower(), length));
    List<@Nullable Object> items = new ArrayList<>(left.items());
    items.addAll(right.items());
    return made(items, shape, arguments);
  }

  private static SqlArray stacked(Arguments arguments) {
    List<Dimension> inner = orEmpty(arguments.orNull(0)).dimensions();
    List<@Nullable Object> items = new ArrayList<>();
    for (Object each : values(arguments)) {
      if (!orEmpty(each).dimensions().equals(inner)) {
        throw ErrorCode.INVALID.because(
            "multidimensional arrays must have array expressions with matching dimensions");
      }
      arguments.context().require(8L * items.size());
      items.addAll(orEmpty(each).items());
    }
    return made(items, around(inner, arguments.count()), arguments);
  }

  private static List<Dimension> around(List<Dimension> inner, int count) {
    List<Dimension> shape = new ArrayList<>(List.of(new Dimension(1, count)));
    shape.addAll(inner);
    return shape;
  }

  private static final class Gathering implements Body.Accumulator {
    private final List<@Nullable Object> items = new ArrayList<>();
    private List<Dimension> inner = List.of();
    private int count;

    @Override
    public void add(Arguments arguments) {
      Object value = arguments.orNull(0);
      arguments.context().hold(SqlArray.weightOf(value));
      if (arguments.type(0).is(Base.ARRAY)) {
        addArray(orEmpty(value), value == null ? "null" : "empty");
      } else {
        items.add(value);
      }
      count++;
    }

    private void addArray(SqlArray array, String lack) {
      if (array.items().isEmpty()) {
        throw ErrorCode.INVALID.because("cannot accumulate " + lack + " arrays");
      }
      if (count > 0 && !array.dimensions().equals(inner)) {
        throw ErrorCode.INVALID.because("cannot accumulate arrays of different dimensionality");
      }
      inner = array.dimensions();
      items.addAll(array.items());
    }

    @Override
    public @Nullable Object result() {
      return count == 0 ? null : SqlArray.of(new ArrayList<>(items), around(inner, count));
    }
  }
}

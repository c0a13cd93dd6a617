package dev.roamcache.sql.function.array;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.SqlArray.Dimension;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An array's shape, and its items by place. */
final class Subscripts {
  private Subscripts() {}

  static void addTo(Library library) {
    library.strict("array_length(T[], int4) int4", a -> measure(a, Dimension::length));
    library.strict("array_lower(T[], int4) int4", a -> measure(a, Dimension::lower));
    library.strict("array_upper(T[], int4) int4", a -> measure(a, Dimension::upper));
    library.strict("cardinality(T[]) int4", a -> (long) array(a).items().size());
    library.strict(
        "array_ndims(T[]) int4",
        a -> array(a).items().isEmpty() ? null : (Object) (long) array(a).dimensions().size());
    library.strict(
        "array_dims(T[]) text", a -> array(a).items().isEmpty() ? null : array(a).bounds());
    library.rows("unnest(T[]) T", a -> array(a).items().iterator());
    library.rows("generate_subscripts(T[], int4) int4", a -> subscripts(a, false));
    library.rows("generate_subscripts(T[], int4, bool) int4", a -> subscripts(a, a.truth(2)));
    library.strict("$element(T[], int4...) T", Subscripts::element);
    library.strict("$slice(T[], int4, int4) T[]", Subscripts::slice);
  }

  private static SqlArray array(Arguments arguments) {
    return (SqlArray) arguments.value(0);
  }

  private static @Nullable Dimension dimension(Arguments arguments) {
    List<Dimension> all = array(arguments).dimensions();
    long number = arguments.whole(1);
    return number < 1 || number > all.size() ? null : all.get((int) number - 1);
  }

  private static @Nullable Long measure(Arguments arguments, ToIntFunction<Dimension> measure) {
    Dimension dimension = dimension(arguments);
    return dimension == null ? null : Long.valueOf(measure.applyAsInt(dimension));
  }

  private static Iterator<Long> subscripts(Arguments arguments, boolean reversed) {
    Dimension range = Objects.requireNonNullElse(dimension(arguments), new Dimension(1, 0));
    return LongStream.range(0, range.length())
        .map(i -> reversed ? range.upper() - i : range.lower() + i)
        .iterator();
  }

  private static @Nullable Object element(Arguments arguments) {
    SqlArray.requireDimensions(arguments.count() - 1);
    List<Dimension> dimensions = array(arguments).dimensions();
    if (dimensions.size() != arguments.count() - 1) {
      return null;
    }
    long index = 0;
    for (int i = 0; i < dimensions.size(); i++) {
      long offset = arguments.whole(i + 1) - dimensions.get(i).lower();
      if (offset < 0 || offset >= dimensions.get(i).length()) {
        return null;
      }
      index = index * dimensions.get(i).length() + offset;
    }
    return array(arguments).items().get((int) index);
  }

  /** Cuts the first dimension. Every subscript of a slice starts at 1. */
  private static SqlArray slice(Arguments arguments) {
    SqlArray array = array(arguments);
    if (array.items().isEmpty()) {
      return array;
    }
    Dimension first = array.dimensions().get(0);
    long from = Math.max(arguments.whole(1), first.lower()) - first.lower();
    long to = Math.min(arguments.whole(2), first.upper()) - first.lower() + 1;
    if (to <= from) {
      return SqlArray.EMPTY;
    }
    List<Dimension> shape = new ArrayList<>();
    array.dimensions().forEach(each -> shape.add(new Dimension(1, each.length())));
    shape.set(0, new Dimension(1, (int) (to - from)));
    int stride = array.items().size() / first.length();
    arguments.context().work((to - from) * stride / 16);
    // A view of a view would grow a chain as long as a recursive query.
    return SqlArray.of(
        new ArrayList<>(array.items().subList((int) from * stride, (int) to * stride)), shape);
  }
}

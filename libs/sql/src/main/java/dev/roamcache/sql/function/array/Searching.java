package dev.roamcache.sql.function.array;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.SqlArray.Dimension;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Functions that look for items by value. */
final class Searching {
  private Searching() {}

  static void addTo(Library library) {
    library.strict("@>(T[], T[]) bool", a -> contains(a, 0, 1));
    library.strict("<@(T[], T[]) bool", a -> contains(a, 1, 0));
    library.strict("&&(T[], T[]) bool", a -> array(a, 1).items().stream().anyMatch(among(a, 0)));
    library.lenient("array_position(T[], T) int4", unlessNull(Searching::position));
    library.lenient("array_position(T[], T, int4) int4", unlessNull(Searching::position));
    library.lenient("array_positions(T[], T) int4[]", unlessNull(Searching::positions));
    library.lenient("array_remove(T[], T) T[]", unlessNull(Searching::remove));
    library.lenient("array_replace(T[], T, T) T[]", unlessNull(Searching::replace));
  }

  private static Body.Scalar unlessNull(Body.Scalar body) {
    return arguments -> arguments.orNull(0) == null ? null : body.apply(arguments);
  }

  private static SqlArray array(Arguments arguments, int index) {
    return (SqlArray) arguments.value(index);
  }

  /** The form of the items, which must have an equality. */
  private static Form form(Arguments arguments) {
    Type type = arguments.type(0).element();
    if (type.is(Base.OTHER)) {
      throw ErrorCode.UNSUPPORTED.because("comparing values of " + type + " is not supported");
    }
    if (!type.isOrdered()) {
      throw ErrorCode.INVALID.because("could not identify an equality operator for type " + type);
    }
    arguments.context().work(array(arguments, 0).items().size());
    return arguments.remembered(0, same -> Form.of(type));
  }

  /** Whether a value is an item of an array. For the operators, NULL never is. */
  private static Predicate<@Nullable Object> among(Arguments arguments, int index) {
    Form form = form(arguments);
    arguments.context().work(array(arguments, 1).items().size());
    Set<@Nullable Object> keys = new HashSet<>(array(arguments, index).map(form::key).items());
    return item -> item != null && keys.contains(form.key(item));
  }

  private static boolean contains(Arguments arguments, int whole, int part) {
    return array(arguments, part).items().stream().allMatch(among(arguments, whole));
  }

  /** Whether an item is the second argument. For the functions, NULL is NULL. */
  private static Predicate<@Nullable Object> sought(Arguments arguments) {
    Object sought = arguments.orNull(1);
    Form form = form(arguments);
    return item ->
        item == null || sought == null ? item == sought : form.compare(item, sought) == 0;
  }

  /** The one dimension of the first argument, or null if it is empty. */
  private static @Nullable Dimension only(Arguments arguments, String doing) {
    List<Dimension> dimensions = array(arguments, 0).dimensions();
    if (dimensions.size() > 1) {
      throw ErrorCode.INVALID.because(doing + " multidimensional arrays is not supported");
    }
    return dimensions.isEmpty() ? null : dimensions.get(0);
  }

  private static @Nullable Object position(Arguments arguments) {
    if (arguments.count() > 2 && arguments.orNull(2) == null && !isHopeless(arguments)) {
      throw ErrorCode.INVALID.because("initial position must not be null");
    }
    long first =
        arguments.count() > 2 && arguments.orNull(2) != null ? arguments.whole(2) : Long.MIN_VALUE;
    for (Object place : positions(arguments).items()) {
      if ((Long) place >= first) {
        return place;
      }
    }
    return null;
  }

  /** The cases that PostgreSQL answers before it looks at the other arguments or at the type. */
  private static boolean isHopeless(Arguments arguments) {
    List<@Nullable Object> items = array(arguments, 0).items();
    return items.isEmpty()
        || (arguments.orNull(1) == null && items.stream().allMatch(Objects::nonNull));
  }

  private static SqlArray positions(Arguments arguments) {
    Dimension range = only(arguments, "searching for elements in");
    if (range == null || isHopeless(arguments)) {
      return SqlArray.EMPTY;
    }
    Predicate<@Nullable Object> sought = sought(arguments);
    List<@Nullable Object> places = new ArrayList<>();
    for (int i = 0; i < range.length(); i++) {
      if (sought.test(array(arguments, 0).items().get(i))) {
        places.add((long) range.lower() + i);
      }
    }
    return SqlArray.of(places);
  }

  private static SqlArray remove(Arguments arguments) {
    Dimension range = only(arguments, "removing elements from");
    if (range == null) {
      return SqlArray.EMPTY;
    }
    List<@Nullable Object> kept = new ArrayList<>(array(arguments, 0).items());
    kept.removeIf(sought(arguments));
    return SqlArray.of(kept, List.of(new Dimension(range.lower(), kept.size())));
  }

  private static SqlArray replace(Arguments arguments) {
    SqlArray array = array(arguments, 0);
    if (array.items().isEmpty()) {
      return array;
    }
    Predicate<@Nullable Object> sought = sought(arguments);
    List<@Nullable Object> items = new ArrayList<>(array.items().size());
    for (Object item : array.items()) {
      items.add(sought.test(item) ? arguments.orNull(2) : item);
    }
    return Building.made(items, array.dimensions(), arguments);
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.sql.function.GeneralFunctions;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.Overload;
import dev.roamcache.sql.function.array.ArrayLibrary;
import dev.roamcache.sql.function.json.JsonLibrary;
import dev.roamcache.sql.function.number.NumberLibrary;
import dev.roamcache.sql.function.number.NumberOperators;
import dev.roamcache.sql.function.text.TextLibrary;
import dev.roamcache.sql.function.time.TimeLibrary;
import dev.roamcache.sql.type.Type;
import java.util.List;

/** The functions that a statement can call. Most are declared only once one of them is wanted. */
public final class Builtins {
  /** Those that the commonest statements need. */
  static final Library FIRST = first();

  private Builtins() {}

  private static final class Whole {
    static final Library LIBRARY = new Library();

    static {
      FIRST.all().forEach(LIBRARY::add);
      NumberLibrary.addTo(LIBRARY);
      TimeLibrary.addTo(LIBRARY);
      TextLibrary.addTo(LIBRARY);
      JsonLibrary.addTo(LIBRARY);
      ArrayLibrary.addTo(LIBRARY);
      GeneralFunctions.addTo(LIBRARY);
    }
  }

  public static Library all() {
    return Whole.LIBRARY;
  }

  private static Library first() {
    Library library = new Library();
    NumberOperators.addTo(library);
    GeneralFunctions.addExtremesTo(library);
    return library;
  }

  /** The overloads that arguments of these types fit best. */
  static List<Overload> best(String name, List<Type> types) {
    // Nothing else takes numbers alone under these names, and min, max and count take anything.
    boolean settled =
        types.stream().allMatch(type -> type.base().isNumber())
            || name.equals("count")
            || name.equals("min")
            || name.equals("max");
    List<Overload> first = settled ? Overload.best(FIRST.named(name), types) : List.of();
    return first.size() == 1 ? first : Overload.best(all().named(name), types);
  }
}

package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.SqlArray;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether a jsonb has a key, or holds another. */
final class Containment {
  private Containment() {}

  static void addTo(Library library) {
    library.strict("@>(jsonb, jsonb) bool", a -> contains(a, 0, 1));
    library.strict("<@(jsonb, jsonb) bool", a -> contains(a, 1, 0));
    for (String name : List.of("?", "jsonb_exists")) {
      library.strict(name + "(jsonb, text) bool", a -> has(a).test(a.text(1)));
    }
    for (String name : List.of("?|", "jsonb_exists_any")) {
      library.strict(name + "(jsonb, text[]) bool", a -> keys(a).anyMatch(has(a)));
    }
    for (String name : List.of("?&", "jsonb_exists_all")) {
      library.strict(name + "(jsonb, text[]) bool", a -> keys(a).allMatch(has(a)));
    }
  }

  private static Stream<Object> keys(Arguments a) {
    return ((SqlArray) a.value(1)).items().stream().filter(Objects::nonNull);
  }

  private static Predicate<Object> has(Arguments a) {
    Object node = Trees.of(a, 0);
    if (node instanceof Map<?, ?> members) {
      return members::containsKey;
    }
    List<?> elements = Trees.elements(node);
    return key -> {
      a.context().work(1 + elements.size() / 16);
      return elements.contains(key);
    };
  }

  private static boolean contains(Arguments a, int wholeAt, int partAt) {
    Object whole = Trees.of(a, wholeAt);
    Object part = Trees.of(a, partAt);
    // Only at the top does an array contain a bare scalar.
    boolean bare = whole instanceof List && Trees.isScalar(part);
    return contains(whole, bare ? List.of(part) : part, a.context());
  }

  private static boolean contains(@Nullable Object whole, Object part, Context context) {
    context.work(1);
    if (whole instanceof Map<?, ?> members && part instanceof Map<?, ?> wanted) {
      for (Map.Entry<?, ?> each : wanted.entrySet()) {
        if (!contains(members.get(each.getKey()), each.getValue(), context)) {
          return false;
        }
      }
      return true;
    }
    if (whole instanceof List<?> elements && part instanceof List<?> wanted) {
      for (Object each : wanted) {
        int at = 0;
        while (at < elements.size() && !contains(elements.get(at), each, context)) {
          at++;
        }
        if (at == elements.size()) {
          return false;
        }
      }
      return true;
    }
    if (whole instanceof BigDecimal number && part instanceof BigDecimal wanted) {
      return number.compareTo(wanted) == 0;
    }
    return part.equals(whole);
  }
}

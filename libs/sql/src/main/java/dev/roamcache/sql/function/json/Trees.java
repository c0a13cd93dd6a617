package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.type.Jsonb;
import java.util.List;
import java.util.Map;

/** Passes between a call's jsonb values and their trees, and counts what that costs. */
final class Trees {
  private Trees() {}

  static Object of(Arguments arguments, int index) {
    Jsonb value = (Jsonb) arguments.value(index);
    arguments.context().work(1 + value.weight() / 16);
    return value.tree();
  }

  /** A tree that may be larger or deeper than those that it was made from. */
  static Jsonb grown(Object tree, Context context) {
    Jsonb value = Jsonb.of(tree);
    context.require(value.weight());
    context.work(1 + value.weight() / 16);
    return value;
  }

  /** The elements of an array; anything else is taken for an array of itself. */
  static List<?> elements(Object node) {
    return node instanceof List<?> elements ? elements : List.of(node);
  }

  static boolean isScalar(Object node) {
    return !(node instanceof List || node instanceof Map);
  }

  static Map<String, Object> copy(Map<String, Object> members) {
    Map<String, Object> copy = Jsonb.newObject();
    copy.putAll(members);
    return copy;
  }
}

package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.JsonPrinter;
import dev.roamcache.sql.type.Jsonb;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Functions that look inside jsonb. */
final class JsonbReading {
  private JsonbReading() {}

  static void addTo(Library library) {
    Paths.addTo(library, "jsonb", (a, path, asText) -> given(follow(Trees.of(a, 0), path), asText));
    for (boolean asText : new boolean[] {false, true}) {
      String arrow = asText ? "->>" : "->";
      String suffix = asText ? "_text(jsonb) " : "(jsonb) ";
      String result = asText ? "text" : "jsonb";
      library.strict(
          arrow + "(jsonb, text) " + result, a -> given(field(Trees.of(a, 0), a.text(1)), asText));
      library.strict(arrow + "(jsonb, int4) " + result, a -> given(element(a), asText));
      library.rows(
          "jsonb_array_elements" + suffix + "value " + result,
          a ->
              elements(a, "extract elements from").stream()
                  .map(node -> given(node, asText))
                  .iterator());
      library.rows(
          "jsonb_each" + suffix + "key text, value " + result,
          a ->
              members(a, "take the members of").entrySet().stream()
                  .map(member -> Arrays.asList(member.getKey(), given(member.getValue(), asText)))
                  .iterator());
    }
    library.rows(
        "jsonb_object_keys(jsonb) text", a -> members(a, "take the keys of").keySet().iterator());
    library.strict("jsonb_typeof(jsonb) text", a -> Jsonb.kindOf(Trees.of(a, 0)));
    library.strict(
        "jsonb_array_length(jsonb) int4", a -> (long) elements(a, "get array length of").size());
    library.strict(
        "jsonb_pretty(jsonb) text", a -> JsonPrinter.pretty(Trees.of(a, 0), a.context()::require));
  }

  private static @Nullable Object given(@Nullable Object node, boolean asText) {
    if (node == null || (asText && node == Jsonb.NULL)) {
      return null;
    }
    return !asText ? Jsonb.of(node) : node instanceof String ? node : JsonPrinter.plain(node);
  }

  private static @Nullable Object field(Object node, String key) {
    return node instanceof Map<?, ?> members ? members.get(key) : null;
  }

  /** PostgreSQL keeps a lone scalar as an array of one, and this operator lets that show. */
  private static @Nullable Object element(Arguments a) {
    Object node = Trees.of(a, 0);
    return node instanceof Map ? null : Paths.element(Trees.elements(node), (int) a.whole(1));
  }

  private static @Nullable Object follow(Object tree, List<String> path) {
    Object node = tree;
    for (int i = 0; i < path.size() && node != null; i++) {
      node =
          node instanceof List<?> elements
              ? Paths.element(elements, Paths.index(path.get(i)))
              : field(node, path.get(i));
    }
    return node;
  }

  private static List<?> elements(Arguments a, String doing) {
    Object node = Trees.of(a, 0);
    if (node instanceof List<?> elements) {
      return elements;
    }
    throw Paths.wrongKind(doing, Jsonb.kindOf(node));
  }

  private static Map<String, Object> members(Arguments a, String doing) {
    Object node = Trees.of(a, 0);
    Map<String, Object> members = Jsonb.members(node);
    if (members == null) {
      throw Paths.wrongKind(doing, Jsonb.kindOf(node));
    }
    return members;
  }
}

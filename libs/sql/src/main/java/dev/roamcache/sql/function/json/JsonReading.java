package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.JsonParser;
import dev.roamcache.sql.type.JsonParser.Part;
import dev.roamcache.sql.type.JsonPrinter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that look inside json. They give pieces of its text, spaces and repeated keys kept. */
final class JsonReading {
  private JsonReading() {}

  static void addTo(Library library) {
    Paths.addTo(library, "json", JsonReading::follow);
    for (boolean asText : new boolean[] {false, true}) {
      String arrow = asText ? "->>" : "->";
      String suffix = asText ? "_text(json) " : "(json) ";
      String result = asText ? "text" : "json";
      library.strict(arrow + "(json, text) " + result, a -> given(field(a), asText));
      library.strict(arrow + "(json, int4) " + result, a -> given(element(a), asText));
      library.rows(
          "json_array_elements" + suffix + "value " + result,
          a ->
              partsOf(a, "array", "extract elements from", asText).stream()
                  .map(part -> given(part.json(), asText))
                  .iterator());
      library.rows(
          "json_each" + suffix + "key text, value " + result,
          a ->
              partsOf(a, "object", "take the members of", true).stream()
                  .map(part -> Arrays.asList(part.key(), given(part.json(), asText)))
                  .iterator());
    }
    library.rows(
        "json_object_keys(json) text",
        a -> partsOf(a, "object", "take the keys of", true).stream().map(Part::key).iterator());
    library.strict("json_typeof(json) text", a -> kindOf(a.text(0)));
    library.strict(
        "json_array_length(json) int4",
        a -> (long) partsOf(a, "array", "get array length of", false).size());
    library.strict(
        "json_strip_nulls(json) json",
        a -> stripNulls(a.text(0).trim(), 0, new StringBuilder(), a.context()).toString());
  }

  private static String kindOf(String json) {
    return switch (json.trim().charAt(0)) {
      case '{' -> "object";
      case '[' -> "array";
      case '"' -> "string";
      case 't', 'f' -> "boolean";
      case 'n' -> "null";
      default -> "number";
    };
  }

  /** Every level above keeps its own copy of the text. */
  static List<Part> nestedParts(String json, int level, Context context) {
    context.require((level + 1L) * json.length());
    return parts(json, true, context);
  }

  private static List<Part> parts(String json, boolean decodes, Context context) {
    context.work(1 + json.length() / 8);
    return JsonParser.parts(json, decodes);
  }

  private static List<Part> partsOf(Arguments a, String kind, String doing, boolean decodes) {
    if (!kindOf(a.text(0)).equals(kind)) {
      throw Paths.wrongKind(doing, kindOf(a.text(0)));
    }
    return parts(a.text(0), decodes, a.context());
  }

  private static @Nullable String follow(Arguments a, List<String> path, boolean asText) {
    String written = a.text(0);
    if (written.contains("\\u")) {
      // PostgreSQL reads all of a document, and so refuses a bad escape anywhere in it.
      parts(written, true, a.context());
    }
    String json = written.trim();
    String found = given(JsonWalk.follow(json, path, a.context()), asText);
    // A lone scalar that is given as it was written keeps the spaces before it.
    boolean lone = json.equals(found) && !json.startsWith("{") && !json.startsWith("[");
    return lone ? written.substring(0, written.indexOf(json.charAt(0))) + json : found;
  }

  private static @Nullable String given(@Nullable String json, boolean asText) {
    if (json == null || !asText) {
      return json;
    }
    return json.startsWith("\"")
        ? (String) JsonParser.tree(json)
        : json.equals("null") ? null : json;
  }

  private static @Nullable String field(Arguments a) {
    String found = null;
    for (Part part : parts(a.text(0), true, a.context())) {
      found = part.key().equals(a.text(1)) ? part.json() : found;
    }
    return kindOf(a.text(0)).equals("object") ? found : null;
  }

  private static @Nullable String element(Arguments a) {
    Part part = Paths.element(parts(a.text(0), true, a.context()), (int) a.whole(1));
    return part != null && kindOf(a.text(0)).equals("array") ? part.json() : null;
  }

  private static StringBuilder stripNulls(
      String json, int level, StringBuilder out, Context context) {
    boolean object = json.startsWith("{");
    if (json.startsWith("\"")) {
      JsonPrinter.quote((String) JsonParser.tree(json), out);
      return out;
    }
    if (!object && !json.startsWith("[")) {
      return out.append(json);
    }
    out.append(json.charAt(0));
    String separator = "";
    for (Part part : nestedParts(json, level, context)) {
      if (object && part.json().equals("null")) {
        continue;
      }
      out.append(separator);
      separator = ",";
      if (object) {
        JsonPrinter.quote(part.key(), out);
        out.append(':');
      }
      stripNulls(part.json(), level + 1, out, context);
    }
    return out.append(object ? '}' : ']');
  }
}

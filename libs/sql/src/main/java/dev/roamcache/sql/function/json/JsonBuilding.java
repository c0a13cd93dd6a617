package dev.roamcache.sql.function.json;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.JsonPrinter;
import dev.roamcache.sql.type.SqlArray;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that make json. Each spaces its text in its own way, as PostgreSQL's does. */
final class JsonBuilding {
  private JsonBuilding() {}

  static void addTo(Library library) {
    library.strict("to_json(any) json", a -> ToJson.text(a, 0));
    for (String rest : List.of(") json", ", bool) json")) {
      library.strict("array_to_json(T[]" + rest, JsonBuilding::withLines);
      library.strict("row_to_json(any" + rest, JsonBuilding::row);
    }
    for (String parameters : List.of("()", "(any...)")) {
      library.lenient("json_build_array" + parameters + " json", JsonBuilding::array);
      library.lenient("json_build_object" + parameters + " json", JsonBuilding::object);
    }
    library.lenientAggregate("json_agg(any) json", () -> new Gathering(false));
    library.lenientAggregate("json_object_agg(any, any) json", () -> new Gathering(true));
  }

  private static String withLines(Arguments a) {
    return ToJson.text(a, 0, a.count() > 1 && a.truth(1) ? ",\n " : ",");
  }

  private static String row(Arguments a) {
    if (!a.type(0).is(Base.RECORD)) {
      throw ErrorCode.INVALID.because("function row_to_json(" + a.type(0) + ") does not exist");
    }
    return withLines(a);
  }

  private static String array(Arguments a) {
    StringBuilder out = new StringBuilder("[");
    for (int i = 0; i < a.count(); i++) {
      out.append(i == 0 ? "" : ", ").append(ToJson.text(a, i));
      a.context().require(2L * out.length());
    }
    return out.append(']').toString();
  }

  static void requirePairs(Arguments a) {
    if (a.count() % 2 != 0) {
      throw ErrorCode.INVALID.because("argument list must have even number of elements");
    }
  }

  private static String object(Arguments a) {
    requirePairs(a);
    StringBuilder out = new StringBuilder("{");
    for (int i = 0; i < a.count(); i += 2) {
      member(a, i, out.append(i == 0 ? "" : ", "));
      a.context().require(2L * out.length());
    }
    return out.append('}').toString();
  }

  private static void member(Arguments a, int index, StringBuilder out) {
    JsonPrinter.quote(ToJson.key(a, index), out);
    out.append(" : ").append(ToJson.text(a, index + 1));
  }

  private static final class Gathering implements Body.Accumulator {
    private final boolean object;
    private final StringBuilder out = new StringBuilder();

    Gathering(boolean object) {
      this.object = object;
    }

    @Override
    public void add(Arguments a) {
      int before = out.length();
      out.append(before == 0 ? "" : ", ");
      if (object) {
        member(a, 0, out);
      } else {
        boolean ownLine = a.orNull(0) instanceof SqlArray || a.orNull(0) instanceof List;
        out.append(before > 0 && ownLine ? "\n " : "").append(ToJson.text(a, 0));
      }
      a.context().hold(2L * (out.length() - before));
    }

    @Override
    public @Nullable Object result() {
      return out.length() == 0 ? null : object ? "{ " + out + " }" : "[" + out + "]";
    }
  }
}

package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Jsonb;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Functions that make jsonb. */
final class JsonbBuilding {
  /** A tree takes about so many times the memory of its text. */
  private static final long BULK = 4;

  private JsonbBuilding() {}

  static void addTo(Library library) {
    library.strict("to_jsonb(any) jsonb", a -> Trees.grown(ToJson.node(a, 0), a.context()));
    for (String parameters : List.of("()", "(any...)")) {
      library.lenient("jsonb_build_array" + parameters + " jsonb", JsonbBuilding::array);
      library.lenient("jsonb_build_object" + parameters + " jsonb", JsonbBuilding::object);
    }
    library.lenientAggregate("jsonb_agg(any) jsonb", Elements::new);
    library.lenientAggregate("jsonb_object_agg(any, any) jsonb", Members::new);
  }

  private static Jsonb array(Arguments a) {
    return Trees.grown(
        IntStream.range(0, a.count()).mapToObj(i -> ToJson.node(a, i)).toList(), a.context());
  }

  private static Jsonb object(Arguments a) {
    JsonBuilding.requirePairs(a);
    Map<String, Object> members = Jsonb.newObject();
    for (int i = 0; i < a.count(); i += 2) {
      members.put(ToJson.key(a, i), ToJson.node(a, i + 1));
    }
    return Trees.grown(members, a.context());
  }

  /** Weighs a node one level down, where it will be, so that too deep a one is refused. */
  private static Object held(Arguments a, int index) {
    Object node = ToJson.node(a, index);
    a.context().hold(BULK * Jsonb.of(List.of(node)).weight());
    return node;
  }

  private static final class Elements implements Body.Accumulator {
    private final List<Object> elements = new ArrayList<>();

    @Override
    public void add(Arguments a) {
      elements.add(held(a, 0));
    }

    @Override
    public @Nullable Object result() {
      return elements.isEmpty() ? null : Jsonb.of(List.copyOf(elements));
    }
  }

  private static final class Members implements Body.Accumulator {
    private final Map<String, Object> members = Jsonb.newObject();

    @Override
    public void add(Arguments a) {
      String key = ToJson.key(a, 0);
      a.context().hold(SqlArray.weightOf(key));
      members.put(key, held(a, 1));
    }

    @Override
    public @Nullable Object result() {
      return members.isEmpty() ? null : Jsonb.of(Trees.copy(members));
    }
  }
}

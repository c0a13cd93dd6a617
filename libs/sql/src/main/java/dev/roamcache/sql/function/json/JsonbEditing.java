package dev.roamcache.sql.function.json;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Jsonb;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Functions that give a changed copy of a jsonb. */
final class JsonbEditing {
  /** What happens at the end of a path. */
  private enum Change {
    DELETE,
    REPLACE,
    REPLACE_OR_ADD,
    INSERT_BEFORE,
    INSERT_AFTER;

    boolean inserts() {
      return this == INSERT_BEFORE || this == INSERT_AFTER;
    }

    boolean adds() {
      return this == REPLACE_OR_ADD || inserts();
    }
  }

  private record Edit(List<@Nullable Object> path, Change change, Object value) {}

  private JsonbEditing() {}

  static void addTo(Library library) {
    library.strict("||(jsonb, jsonb) jsonb", JsonbEditing::concatenated);
    library.strict("-(jsonb, text) jsonb", a -> without(a, Set.of(a.text(1))));
    library.strict("-(jsonb, text[]) jsonb", a -> without(a, new HashSet<>(texts(a))));
    library.strict("-(jsonb, int4) jsonb", JsonbEditing::withoutElement);
    library.strict("#-(jsonb, text[]) jsonb", a -> edited(a, Change.DELETE));
    for (String rest :
        List.of("(jsonb, text[], jsonb) jsonb", "(jsonb, text[], jsonb, bool) jsonb")) {
      library.strict(
          "jsonb_set" + rest,
          a -> edited(a, a.count() == 3 || a.truth(3) ? Change.REPLACE_OR_ADD : Change.REPLACE));
      library.strict(
          "jsonb_insert" + rest,
          a ->
              edited(a, a.count() == 4 && a.truth(3) ? Change.INSERT_AFTER : Change.INSERT_BEFORE));
    }
    library.strict("jsonb_strip_nulls(jsonb) jsonb", a -> Jsonb.of(withoutNulls(Trees.of(a, 0))));
  }

  private static List<@Nullable Object> texts(Arguments a) {
    SqlArray array = (SqlArray) a.value(1);
    if (array.dimensions().size() > 1) {
      throw ErrorCode.INVALID.because("wrong number of array subscripts");
    }
    return array.items();
  }

  private static Object container(Arguments a, String doing) {
    Object tree = Trees.of(a, 0);
    if (Trees.isScalar(tree)) {
      throw Paths.wrongKind(doing, Jsonb.kindOf(tree));
    }
    return tree;
  }

  private static Jsonb concatenated(Arguments a) {
    Object left = Trees.of(a, 0);
    Object right = Trees.of(a, 1);
    Map<String, Object> leftMembers = Jsonb.members(left);
    Map<String, Object> rightMembers = Jsonb.members(right);
    if (leftMembers != null && rightMembers != null) {
      Map<String, Object> members = Trees.copy(leftMembers);
      members.putAll(rightMembers);
      return Trees.grown(members, a.context());
    }
    List<Object> elements = new ArrayList<>(Trees.elements(left));
    elements.addAll(Trees.elements(right));
    return Trees.grown(elements, a.context());
  }

  private static Jsonb without(Arguments a, Set<@Nullable Object> keys) {
    Object tree = container(a, "delete from");
    Map<String, Object> members = Jsonb.members(tree);
    if (members == null) {
      return Jsonb.of(
          Trees.elements(tree).stream()
              .filter(node -> !(node instanceof String && keys.contains(node)))
              .toList());
    }
    Map<String, Object> kept = Trees.copy(members);
    kept.keySet().removeIf(keys::contains);
    return Jsonb.of(kept);
  }

  private static Jsonb withoutElement(Arguments a) {
    if (!(container(a, "delete from") instanceof List<?> elements)) {
      throw ErrorCode.INVALID.because("cannot delete from object using integer index");
    }
    Edit edit = new Edit(List.of(Long.toString(a.whole(1))), Change.DELETE, Jsonb.NULL);
    return Jsonb.of(edited(elements, edit, 0));
  }

  private static Object edited(Arguments a, Change change) {
    Edit edit = new Edit(texts(a), change, change == Change.DELETE ? Jsonb.NULL : Trees.of(a, 2));
    Object tree = container(a, change == Change.DELETE ? "delete path in" : "set path in");
    boolean empty = tree instanceof Map<?, ?> map ? map.isEmpty() : Trees.elements(tree).isEmpty();
    if (edit.path.isEmpty() || (empty && !change.adds())) {
      return a.value(0);
    }
    return Trees.grown(edited(tree, edit, 0), a.context());
  }

  private static Object edited(Object node, Edit edit, int level) {
    if (!(edit.path.get(level) instanceof String step)) {
      throw ErrorCode.INVALID.because("path element at position " + (level + 1) + " is null");
    }
    Map<String, Object> members = Jsonb.members(node);
    if (members != null) {
      return editedObject(Trees.copy(members), step, edit, level);
    }
    return node instanceof List<?> elements
        ? editedArray(new ArrayList<>(elements), step, edit, level)
        : node;
  }

  private static Object editedObject(
      Map<String, Object> members, String key, Edit edit, int level) {
    Object old = members.get(key);
    if (level + 1 < edit.path.size()) {
      if (old != null) {
        members.put(key, edited(old, edit, level + 1));
      }
    } else if (edit.change == Change.DELETE) {
      members.remove(key);
    } else if (old != null && edit.change.inserts()) {
      throw ErrorCode.INVALID.because("cannot replace existing key");
    } else if (old != null || edit.change.adds()) {
      members.put(key, edit.value);
    }
    return members;
  }

  private static Object editedArray(List<Object> elements, String step, Edit edit, int level) {
    Integer index = Paths.index(step);
    if (index == null) {
      throw ErrorCode.INVALID.because(
          "path element at position " + (level + 1) + " is not an integer: " + Input.quoted(step));
    }
    int at = index < 0 ? index + elements.size() : index;
    boolean last = level + 1 == edit.path.size();
    if (at < 0 || at >= elements.size()) {
      if (last && edit.change.adds()) {
        elements.add(at < 0 ? 0 : elements.size(), edit.value);
      }
    } else if (!last) {
      elements.set(at, edited(elements.get(at), edit, level + 1));
    } else if (edit.change == Change.DELETE) {
      elements.remove(at);
    } else if (edit.change.inserts()) {
      elements.add(edit.change == Change.INSERT_AFTER ? at + 1 : at, edit.value);
    } else {
      elements.set(at, edit.value);
    }
    return elements;
  }

  private static Object withoutNulls(Object node) {
    if (node instanceof List<?> elements) {
      List<Object> kept = new ArrayList<>(elements.size());
      for (Object element : elements) {
        kept.add(withoutNulls(element));
      }
      return kept;
    }
    Map<String, Object> members = Jsonb.members(node);
    if (members == null) {
      return node;
    }
    Map<String, Object> kept = Jsonb.newObject();
    for (Map.Entry<String, Object> member : members.entrySet()) {
      if (member.getValue() != Jsonb.NULL) {
        kept.put(member.getKey(), withoutNulls(member.getValue()));
      }
    }
    return kept;
  }
}

package dev.roamcache.sql.function.json;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.type.JsonParser.Part;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows a path through json in the order of its text, as PostgreSQL does.
 *
 * <p>Of repeated keys, the last that leads anywhere counts. A negative index is turned into a place
 * by the first array of its depth that is long enough, even one that is off the path. That is
 * surely not meant, but it is what the master answers.
 */
final class JsonWalk {
  private final List<String> path;
  private final @Nullable Integer[] indexes;
  private final Context context;
  private @Nullable String found;

  private JsonWalk(List<String> path, Context context) {
    this.path = path;
    this.context = context;
    indexes = path.stream().map(Paths::index).toArray(Integer[]::new);
  }

  /** The piece of the text at the end of the path, or null. */
  static @Nullable String follow(String json, List<String> path, Context context) {
    JsonWalk walk = new JsonWalk(path, context);
    walk.visit(json, 0, true);
    return walk.found;
  }

  private void visit(String json, int level, boolean onPath) {
    if (level == path.size()) {
      found = onPath ? json : found;
      return;
    }
    if (!onPath && !countsFromEnd(level)) {
      return;
    }
    List<Part> parts = JsonReading.nestedParts(json, level, context);
    boolean array = json.startsWith("[");
    Integer index = indexes[level];
    if (array && index != null && index < 0 && index + parts.size() >= 0) {
      index += parts.size();
      indexes[level] = index;
    }
    for (int i = 0; i < parts.size(); i++) {
      boolean named =
          array ? index != null && index == i : parts.get(i).key().equals(path.get(level));
      visit(parts.get(i).json(), level + 1, onPath && named);
    }
  }

  /** Whether an index at this level or below is still negative. */
  private boolean countsFromEnd(int level) {
    context.work(1 + indexes.length / 16);
    for (int i = level; i < indexes.length; i++) {
      Integer index = indexes[i];
      if (index != null && index < 0) {
        return true;
      }
    }
    return false;
  }
}

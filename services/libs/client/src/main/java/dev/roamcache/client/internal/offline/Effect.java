package dev.roamcache.client.internal.offline;

import dev.roamcache.model.value.Row;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What tentative writes do to one row.
 *
 * <p>It holds the values that the device worked out, not the statements, so it reads the same
 * whether or not the committed row beneath has caught up with it.
 *
 * @param stepped the columns in {@code values} that were only added to, by writes that commute
 */
public record Effect(Type kind, Row values, Set<String> stepped) {
  /** The kinds of effect. */
  public enum Type {
    /** A new row. Columns that only the master can fill read as NULL. */
    INSERTED,
    /** An existing row under a new key, with the columns that were held. */
    MOVED,
    UPDATED,
    DELETED
  }

  /** One effect followed by another. */
  public static @Nullable Effect combined(@Nullable Effect first, @Nullable Effect then) {
    if (first == null || then == null) {
      return first == null ? then : first;
    }
    if (then.kind != Type.UPDATED || first.kind == Type.DELETED) {
      return then.kind == Type.UPDATED ? first : then;
    }
    Row values = first.values.with(then.values);
    Set<String> stepped = new HashSet<>();
    for (String column : values.columns().names()) {
      if (first.onlySteps(column) && then.onlySteps(column)) {
        stepped.add(column);
      }
    }
    return new Effect(first.kind, values, Set.copyOf(stepped));
  }

  private boolean onlySteps(String column) {
    return !values.has(column) || stepped.contains(column);
  }

  /** The row as it reads with this effect on top. */
  public @Nullable Row over(@Nullable Row committed) {
    return switch (kind) {
      case INSERTED, MOVED -> values;
      case UPDATED -> committed == null ? null : committed.with(values);
      case DELETED -> null;
    };
  }
}

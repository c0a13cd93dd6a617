package dev.roamcache.core.offline;

import dev.roamcache.core.replica.Changes;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What tentative writes do to one row.
 *
 * @param stepped for the columns in {@code values} that were only added to, by writes that commute:
 *     how much was added
 * @param unknown columns that were set to what only the master can work out
 * @param madeAt when the row was inserted or moved to its key, among the tentative writes; else 0
 * @param setAt when each column of a foreign key was last updated
 * @param earlier what tentative writes had made of the row that this one replaces, if no statement
 *     deleted that: a cascade did, and took its children along
 */
public record Effect(
    Type kind,
    Row values,
    Map<String, BigDecimal> stepped,
    Set<String> unknown,
    long madeAt,
    Map<String, Long> setAt,
    @Nullable Effect earlier) {
  static Effect whole(Type kind, Row values, Set<String> unknown, long at) {
    return new Effect(
        kind, values, Map.of(), unknown, kind == Type.DELETED ? 0 : at, Map.of(), null);
  }

  /** The kinds of effect. */
  public enum Type {
    /** A new row. It lacks the columns that only the master can fill. */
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
      if (then.kind == Type.UPDATED || then.kind == Type.DELETED) {
        return then.kind == Type.UPDATED ? first : then;
      }
      Effect earlier = first.kind == Type.DELETED ? then.earlier : combined(first, then.earlier);
      return new Effect(
          then.kind, then.values, then.stepped, then.unknown, then.madeAt, then.setAt, earlier);
    }
    Row values = first.values.without(then.unknown).with(then.values);
    Map<String, BigDecimal> stepped = new HashMap<>();
    for (String column : values.columns().names()) {
      if (first.onlySteps(column) && then.onlySteps(column)) {
        stepped.put(column, first.step(column).add(then.step(column)));
      }
    }
    Set<String> unknown = new HashSet<>(first.unknown);
    unknown.addAll(then.unknown);
    unknown.removeIf(values::has);
    Map<String, Long> setAt = new HashMap<>(first.setAt);
    setAt.putAll(then.setAt);
    return new Effect(
        first.kind,
        values,
        Map.copyOf(stepped),
        Set.copyOf(unknown),
        first.madeAt,
        Map.copyOf(setAt),
        first.earlier);
  }

  /** When the row came to have its values in these columns of a foreign key. */
  long setAt(List<String> columns) {
    return columns.stream()
        .mapToLong(column -> setAt.getOrDefault(column, madeAt))
        .max()
        .orElse(madeAt);
  }

  /** Whether the row lacks a column because its value is for the master to work out. */
  public boolean awaits(String column) {
    return unknown.contains(column) || (kind == Type.INSERTED && !values.has(column));
  }

  private boolean onlySteps(String column) {
    return !values.has(column) || stepped.containsKey(column);
  }

  private BigDecimal step(String column) {
    return stepped.getOrDefault(column, BigDecimal.ZERO);
  }

  /**
   * This effect with its increments added to the committed row as it is now, so that they hide no
   * one else's.
   */
  Effect rebased(Row committed, Table table) {
    Map<String, @Nullable String> now = values.toMap();
    stepped.forEach(
        (column, step) -> {
          String base = committed.find(column);
          try {
            if (committed.has(column)) {
              now.put(
                  column,
                  base == null || !Numbers.isFinite(base)
                      ? base
                      : Casts.convert(
                          DataType.of(Kind.NUMERIC),
                          new BigDecimal(base).add(step).toPlainString(),
                          table.column(column).type()));
            }
          } catch (Failure overflow) {
            // The master will refuse the sum. Until then the row shows what the device worked out.
          }
        });
    return new Effect(kind, Row.of(now), stepped, unknown, madeAt, setAt, earlier);
  }

  /** What this effect's coming or going may do to a row. */
  public Changes.Touch touch(RowKey key, @Nullable Row committed) {
    Set<String> unsure = new HashSet<>(kind == Type.UPDATED ? values.columns().names() : List.of());
    unsure.addAll(unknown);
    Row whole = kind == Type.INSERTED || kind == Type.MOVED ? values : null;
    return new Changes.Touch(
        key, Stream.of(committed, whole).filter(Objects::nonNull).toList(), unsure);
  }

  /** The row as it reads with this effect on top. */
  public @Nullable Row over(@Nullable Row committed) {
    return switch (kind) {
      case INSERTED, MOVED -> values;
      case UPDATED -> committed == null ? null : committed.without(unknown).with(values);
      case DELETED -> null;
    };
  }
}

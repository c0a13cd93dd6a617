package dev.roamcache.model.predicate;

import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.wire.Slice;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says which columns of a row some slices of one table select between them. */
public final class Slices {
  /** Slices with the same columns, as one. */
  private record Group(RowFilter filter, Set<String> columns) {}

  private final List<Group> groups = new ArrayList<>();

  public Slices(Table table, Collection<Slice> slices) {
    Map<Set<String>, List<Predicate>> byColumns = new LinkedHashMap<>();
    slices.forEach(
        slice ->
            byColumns
                .computeIfAbsent(Set.copyOf(slice.columns()), columns -> new ArrayList<>())
                .add(slice.where()));
    byColumns.forEach(
        (columns, predicates) ->
            groups.add(new Group(RowFilter.of(Predicates.or(predicates), table), columns)));
    groups.sort(Comparator.comparingInt(group -> -group.columns().size()));
  }

  /** The slice with these columns, the key, and the columns of the predicate. */
  public static Slice covering(Table table, Predicate where, Collection<String> columns) {
    Set<String> all = Predicates.columns(where);
    all.addAll(columns);
    return new Slice(where, table.withKey(all));
  }

  /** The columns of all the slices that select the row; empty if none does. */
  public Set<String> columnsOf(Row row) {
    Set<String> columns = Set.of();
    for (Group group : groups) {
      if (columns.isEmpty()) {
        columns = group.filter().selects(row) ? group.columns() : columns;
      } else if (!columns.containsAll(group.columns()) && group.filter().selects(row)) {
        columns = new HashSet<>(columns);
        columns.addAll(group.columns());
      }
    }
    return columns;
  }

  /** The row with only {@link #columnsOf its columns}, or null if no slice selects it. */
  public @Nullable Row trim(Row row) {
    Set<String> columns = columnsOf(row);
    return columns.isEmpty() ? null : row.only(columns);
  }
}

package dev.roamcache.jdbc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows that the driver makes itself. */
record ListedRows(List<String> names, List<String> types, List<@Nullable Object[]> rows)
    implements Rows {
  static final ListedRows NONE = new ListedRows(List.of(), List.of(), List.of());

  /**
   * An empty table with columns such as {@code "NAME SIZE:int4"}, which are text unless they say.
   */
  static ListedRows withColumns(String columns) {
    List<String[]> parts = Stream.of(columns.split(" ")).map(column -> column.split(":")).toList();
    return new ListedRows(
        parts.stream().map(part -> part[0]).toList(),
        parts.stream().map(part -> part.length > 1 ? part[1] : "text").toList(),
        new ArrayList<>());
  }

  /** Adds a row. The columns after these values are NULL. */
  void add(@Nullable Object... values) {
    rows.add(Arrays.copyOf(values, names.size()));
  }

  @Override
  public int size() {
    return rows.size();
  }

  @Override
  public @Nullable Cell cell(int row, int column) {
    Object value = rows.get(row)[column];
    return value == null ? null : Cell.of(PgType.named(types.get(column)), value);
  }

  @Override
  public boolean complete() {
    return true;
  }
}

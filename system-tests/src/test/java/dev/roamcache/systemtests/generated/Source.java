package dev.roamcache.systemtests.generated;

import java.util.List;

/**
 * A FROM clause, or one item of it.
 *
 * @param identity columns in which any two rows differ, unless they are alike in every column
 * @param unique whether no two rows are alike
 * @param where the conditions of its comma joins
 */
record Source(
    String sql,
    List<Column> columns,
    List<Column> identity,
    boolean unique,
    int rows,
    List<String> where) {
  /** {@code table} already has the alias that {@code sql} gives it. */
  static Source of(String sql, Table table) {
    boolean keyed = table.keySize() > 0;
    return new Source(
        sql,
        table.columns(),
        keyed ? table.key() : table.columns(),
        keyed,
        table.rows(),
        List.of());
  }

  Source joined(String whole, Source right, int size, List<String> conditions) {
    return new Source(
        whole,
        Column.both(columns, right.columns),
        Column.both(identity, right.identity),
        unique && right.unique,
        size,
        conditions);
  }
}

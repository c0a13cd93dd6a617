package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.stream.Stream;

/**
 * Something that an expression may read.
 *
 * @param name its name in its table; empty if it is computed, as an aggregate is. Only a named one
 *     is sure to have a {@linkplain Type#canonical canonical} value and to be readable in
 *     subqueries.
 */
record Column(String sql, Type type, String name) {
  static Column computed(String sql, Type type) {
    return new Column(sql, type, "");
  }

  static List<String> sql(List<Column> columns) {
    return columns.stream().map(Column::sql).toList();
  }

  static String list(List<Column> columns) {
    return String.join(", ", sql(columns));
  }

  static List<Column> ofType(List<Column> columns, Type type) {
    return columns.stream().filter(column -> column.type == type).toList();
  }

  static List<Column> both(List<Column> first, List<Column> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  boolean named() {
    return !name.isEmpty();
  }
}

package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;

/**
 * A table, or a query's result under a name.
 *
 * @param keySize how many of the first columns are its key; 0 if it has none
 * @param rows a rough size
 */
record Table(String name, List<Column> columns, int keySize, int rows) {
  /** The shape of a result, whose columns are c1, c2 and so on. */
  static Table result(String name, List<Type> types, int rows) {
    List<Column> columns = new ArrayList<>();
    for (Type type : types) {
      String column = "c" + (columns.size() + 1);
      columns.add(new Column(column, type, column));
    }
    return new Table(name, columns, 0, rows);
  }

  List<Column> key() {
    return columns.subList(0, keySize);
  }

  List<Column> rest() {
    return columns.subList(keySize, columns.size());
  }

  Column column(String wanted) {
    return columns.stream().filter(each -> each.name().equals(wanted)).findFirst().orElseThrow();
  }

  /** The same table, with its columns qualified by an alias. */
  Table as(String alias) {
    return new Table(
        name,
        columns.stream()
            .map(each -> new Column(alias + "." + each.name(), each.type(), each.name()))
            .toList(),
        keySize,
        rows);
  }
}

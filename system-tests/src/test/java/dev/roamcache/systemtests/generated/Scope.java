package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.stream.Stream;

/**
 * What an expression or a query can see.
 *
 * @param outer the columns of the queries around it
 * @param named the WITH queries in reach
 * @param weight roughly how often it is evaluated, which keeps statements cheap
 * @param depth how many queries are around it
 */
record Scope(List<Column> own, List<Column> outer, List<Table> named, int weight, int depth) {
  static final Scope TOP = new Scope(List.of(), List.of(), List.of(), 1, 0);

  private static final int DEEPEST = 3;

  /** The scope of a query whose FROM gives these columns. */
  Scope reading(List<Column> columns, int rows) {
    return new Scope(columns, outer, named, weight * rows, depth);
  }

  /** The scope in which a subquery starts. */
  Scope inside() {
    return new Scope(
        List.of(),
        Column.both(outer, own.stream().filter(Column::named).toList()),
        named,
        weight,
        depth + 1);
  }

  /** Without outer columns, which would make an aggregate the outer query's, or subqueries. */
  Scope local() {
    return new Scope(own, List.of(), named, weight, DEEPEST);
  }

  Scope naming(Table table) {
    return new Scope(
        own, outer, Stream.concat(named.stream(), Stream.of(table)).toList(), weight, depth);
  }

  boolean allowsSubquery() {
    return depth < DEEPEST && weight <= 150;
  }
}

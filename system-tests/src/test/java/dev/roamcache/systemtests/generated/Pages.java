package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;

/** Reads that an index can serve: a page in the order of its columns, from the start or a key. */
final class Pages {
  private final Grammar grammar;

  Pages(Grammar grammar) {
    this.grammar = grammar;
  }

  String any() {
    Dice dice = grammar.dice;
    Library.Index index = dice.pick(grammar.library.indexes());
    Table table = index.table();
    List<Column> order = Column.both(dice.percent(85) ? index.columns() : List.of(), table.key());
    List<String> where = new ArrayList<>();
    if (order.size() > 1 && dice.percent(25)) {
      where.add(
          order.get(0).sql()
              + (dice.percent(85)
                  ? " = " + grammar.expressions.valueFor(order.get(0))
                  : " IS NULL"));
      order = order.subList(1, order.size());
    }
    boolean descending = dice.percent(50);
    if (dice.percent(40)) {
      where.add(Feature.KEYSET_PAGE.in(after(order, descending)));
    } else if (dice.percent(50)) {
      where.add(grammar.conditions.simple(order.get(0)));
    }
    if (dice.percent(20)) {
      where.add(grammar.conditions.simple(dice.pick(table.columns())));
    }
    String direction = descending ? " DESC" : "";
    String keys =
        dice.percent(35)
            ? grammar.orders.each(Column.sql(order))
            : String.join(direction + ", ", Column.sql(order)) + direction;
    String outputs =
        dice.percent(40) ? "*" : Column.list(Column.both(table.key(), dice.some(table.rest(), 3)));
    return Feature.INDEXED_PAGE.in(
        "SELECT "
            + outputs
            + " FROM "
            + table.name()
            + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where))
            + " ORDER BY "
            + keys
            + grammar.orders.limit());
  }

  private String after(List<Column> order, boolean descending) {
    String beyond = descending ? " <" : " >";
    List<String> last = order.stream().map(grammar.expressions::valueFor).toList();
    if (order.size() == 2 && grammar.dice.percent(30)) {
      return "(%1$s%5$s %3$s OR %1$s = %3$s AND %2$s%5$s %4$s)"
          .formatted(order.get(0).sql(), order.get(1).sql(), last.get(0), last.get(1), beyond);
    }
    return "("
        + Column.list(order)
        + ")"
        + beyond
        + grammar.dice.pick(" (", " (", "= (")
        + String.join(", ", last)
        + ")";
  }
}

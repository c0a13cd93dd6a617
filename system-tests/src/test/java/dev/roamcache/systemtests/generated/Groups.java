package dev.roamcache.systemtests.generated;

import dev.roamcache.systemtests.generated.Templates.Template;
import java.util.List;

/** Aggregates, GROUP BY and HAVING. */
final class Groups {
  /**
   * @param clauses GROUP BY and HAVING
   * @param rows the groups, whose columns are their keys and aggregates
   */
  record Grouped(String clauses, Source rows) {}

  private final Grammar grammar;

  Groups(Grammar grammar) {
    this.grammar = grammar;
  }

  Column aggregate(List<Template> choices, Scope input) {
    Dice dice = grammar.dice;
    Template template = dice.pick(choices);
    Type type = Type.named(template.result());
    if (Column.ofType(input.own(), type).isEmpty()) {
      // A second draw favours those that have a column to read.
      template = dice.pick(choices);
      type = Type.named(template.result());
    }
    String call = grammar.templates.fill(template, type, input.local(), dice.between(0, 1));
    // Over groups, a window's FILTER may not read their aggregates.
    List<Column> named = input.own().stream().filter(Column::named).toList();
    if (!named.isEmpty() && dice.percent(15)) {
      call +=
          Feature.FILTER.in(
              " FILTER (WHERE " + grammar.conditions.any(input.reading(named, 1).local()) + ")");
    }
    return Column.computed(call, type);
  }

  /** One group of all the rows, with an aggregate for each wanted type that has any. */
  List<Column> totals(Scope input, List<Type> wanted) {
    List<Column> aggregates =
        grammar.dice.times(1, 3, () -> aggregate(Templates.AGGREGATES, input));
    for (Type type : wanted) {
      List<Template> choices = Templates.giving(Templates.AGGREGATES, type);
      if (!choices.isEmpty()) {
        aggregates.add(aggregate(choices, input));
      }
    }
    return aggregates;
  }

  /** {@code from} is the text of the FROM and WHERE clauses. */
  Grouped group(Scope scope, Source source, String from, List<Type> wanted) {
    Dice dice = grammar.dice;
    Scope input = scope.reading(source.columns(), source.rows());
    List<Column> aggregates = totals(input, wanted);
    List<Column> keys = List.of();
    String clauses = "";
    boolean unique = false;
    int roll = dice.between(1, 100);
    List<Column> free = source.columns().stream().filter(each -> neverEquated(each, from)).toList();
    if (roll <= 50 || (roll <= 85 && free.isEmpty())) {
      keys = dice.times(1, 2, () -> grammar.expressions.key(input));
      clauses = Feature.GROUP_BY.in(" GROUP BY " + Column.list(keys));
      unique = true;
    } else if (roll <= 85) {
      keys = dice.some(free, 3);
      clauses = " GROUP BY " + sets(keys);
      aggregates.add(
          Column.computed(
              Feature.GROUPING.in("grouping(" + Column.list(dice.some(keys, 3)) + ")"), Type.INT));
    }
    List<Column> columns = Column.both(keys, aggregates);
    int rows = keys.isEmpty() ? 1 : source.rows();
    clauses +=
        dice.maybe(
            30,
            () ->
                Feature.HAVING.in(
                    " HAVING " + grammar.conditions.any(scope.reading(columns, rows))));
    return new Grouped(
        clauses, new Source("", columns, unique ? keys : List.of(), unique, rows, List.of()));
  }

  /**
   * PostgreSQL 17 may leave out a sort by a column that a condition equates to something, though a
   * grouping set then makes it NULL. A subquery's column may hide such a condition.
   */
  private static boolean neverEquated(Column column, String from) {
    boolean mayBeMerged =
        (from.contains(" USING ") || from.contains(" NATURAL "))
            && Library.BOOK.columns().stream().anyMatch(each -> each.name().equals(column.name()));
    return column.named()
        && !column.name().matches("c\\d+")
        && !from.contains(column.sql())
        && !mayBeMerged;
  }

  private String sets(List<Column> keys) {
    Dice dice = grammar.dice;
    String all = Column.list(keys);
    return switch (dice.between(keys.size() > 1 ? 0 : 1, 3)) {
      case 0 ->
          keys.get(0).sql()
              + Feature.ROLLUP.in(", ROLLUP (" + Column.list(keys.subList(1, keys.size())) + ")");
      case 1 -> Feature.ROLLUP.in("ROLLUP (" + all + ")");
      case 2 -> Feature.CUBE.in("CUBE (" + all + ")");
      default ->
          Feature.GROUPING_SETS.in(
              "GROUPING SETS (("
                  + all
                  + "), "
                  + String.join(
                      ", ",
                      dice.times(
                          1,
                          3,
                          () -> "(" + dice.maybe(70, () -> Column.list(dice.some(keys, 2))) + ")"))
                  + ")");
    };
  }
}

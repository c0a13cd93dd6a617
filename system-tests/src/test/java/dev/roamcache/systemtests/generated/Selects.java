package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Single SELECTs. Where {@code wanted} is empty, they choose their own types. Below the top, their
 * outputs are canonical and are named c1, c2 and so on.
 */
final class Selects {
  /** Everything from FROM to WINDOW, what the outputs can read, and what they had better show. */
  private record Body(String sql, Scope scope, List<Column> shown, int rows) {}

  private record Outputs(String sql, List<Type> types) {}

  private final Grammar grammar;

  Selects(Grammar grammar) {
    this.grammar = grammar;
  }

  Query any(Scope scope, List<Type> wanted) {
    Dice dice = grammar.dice;
    boolean top = scope.depth() == 0;
    int roll = dice.between(1, 100);
    if (roll <= (top ? 30 : 15)) {
      return sorted(scope, wanted, dice.maybe(top ? 55 : 90, grammar.orders::limit));
    }
    if (roll > 95 && top) {
      Source source = grammar.joins.from(scope);
      String star =
          dice.percent(70) ? "*" : source.columns().get(0).sql().replaceAll("\\..*", ".*");
      return new Query(
          Feature.STAR.in("SELECT " + star + from(scope, source)), List.of(), source.rows(), false);
    }
    Body body = body(scope, wanted);
    if (roll > 88 && roll <= 95) {
      return distinctOn(body, wanted);
    }
    boolean distinct = roll > 80 && roll <= 88;
    Outputs outputs = outputs(body, wanted, distinct || !top);
    return new Query(
        "SELECT " + (distinct ? Feature.DISTINCT.in("DISTINCT ") : "") + outputs.sql() + body.sql(),
        outputs.types(),
        body.rows(),
        false);
  }

  Query sorted(Scope scope, List<Type> wanted, String limit) {
    Dice dice = grammar.dice;
    Body body = body(scope, wanted);
    Outputs outputs = outputs(body, wanted, true);
    String order =
        dice.maybe(50, () -> grammar.orders.key(body.scope()) + ", ")
            + grammar.orders.outputs(outputs.types().size(), scope.depth() > 0 && dice.percent(50));
    return new Query(
        "SELECT " + outputs.sql() + body.sql() + " ORDER BY " + order + limit,
        outputs.types(),
        body.rows(),
        true);
  }

  /** A query that gives one row at most. */
  String oneRow(Scope scope, List<Type> wanted) {
    Dice dice = grammar.dice;
    int roll = dice.between(1, 100);
    if (roll <= 40
        || wanted.stream()
            .anyMatch(type -> Templates.giving(Templates.AGGREGATES, type).isEmpty())) {
      return sorted(scope, wanted, " LIMIT 1").sql();
    }
    if (roll <= 55) {
      Source table = grammar.sources.table(dice.pick(Library.TABLES));
      String key =
          table.identity().stream()
              .map(each -> each.sql() + " = " + grammar.expressions.of(Type.INT, scope, 0))
              .collect(Collectors.joining(" AND "));
      Body body = new Body("", scope.reading(table.columns(), 1), List.of(), 1);
      return "SELECT "
          + outputs(body, wanted, true).sql()
          + " FROM "
          + table.sql()
          + " WHERE "
          + key;
    }
    Source source = grammar.joins.from(scope);
    Scope input = scope.reading(source.columns(), source.rows());
    return wanted.stream()
        .map(
            type ->
                grammar.groups.aggregate(Templates.giving(Templates.AGGREGATES, type), input).sql())
        .collect(Collectors.joining(", ", "SELECT ", from(scope, source)));
  }

  private Query distinctOn(Body body, List<Type> wanted) {
    Column key = grammar.expressions.key(body.scope());
    String on = grammar.draft.withoutParameters(key.sql());
    Outputs outputs = outputs(body, wanted, true);
    String order =
        on
            + grammar.orders.direction()
            + ", "
            + grammar.orders.outputs(outputs.types().size(), false);
    return new Query(
        Feature.DISTINCT_ON.in("SELECT DISTINCT ON (" + on + ") ")
            + outputs.sql()
            + body.sql()
            + " ORDER BY "
            + order,
        outputs.types(),
        body.rows(),
        true);
  }

  private Body body(Scope scope, List<Type> wanted) {
    Dice dice = grammar.dice;
    Source rows = grammar.joins.from(scope);
    String sql = from(scope, rows);
    List<Column> shown = List.of();
    if (dice.percent(28)) {
      Groups.Grouped grouped = grammar.groups.group(scope, rows, sql, wanted);
      sql += grouped.clauses();
      rows = grouped.rows();
      shown = rows.columns();
    }
    List<Column> columns = rows.columns();
    if (!rows.identity().isEmpty()
        && scope.weight() * rows.rows() <= 600
        && dice.percent(scope.depth() == 0 ? 24 : 10)) {
      Windows.Windowed windowed = grammar.windows.over(scope.reading(columns, rows.rows()), rows);
      sql += windowed.clause();
      shown = Column.both(rows.identity().subList(0, 1), windowed.calls());
      columns = Column.both(columns, windowed.calls());
    }
    return new Body(sql, scope.reading(columns, rows.rows()), shown, rows.rows());
  }

  private String from(Scope scope, Source source) {
    Dice dice = grammar.dice;
    List<String> where = new ArrayList<>(source.where());
    if (dice.percent(60)) {
      grammar
          .conditions
          .link(source.columns(), scope.outer())
          .map(Feature.CORRELATED::in)
          .ifPresent(where::add);
    }
    if (dice.percent(where.isEmpty() ? 55 : 30)) {
      where.add(grammar.conditions.any(scope.reading(source.columns(), source.rows())));
    }
    return " FROM "
        + source.sql()
        + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where));
  }

  private Outputs outputs(Body body, List<Type> wanted, boolean canonical) {
    Dice dice = grammar.dice;
    Scope scope = body.scope();
    List<Column> outputs = new ArrayList<>();
    List<Type> drawn = wanted;
    if (wanted.isEmpty()) {
      for (Column column : body.shown()) {
        outputs.add(
            canonical && !column.named()
                ? Column.computed(column.type().canonical(column.sql()), column.type())
                : column);
      }
      drawn =
          dice.times(
              outputs.isEmpty() ? 1 : 0,
              outputs.isEmpty() ? 4 : 1,
              () -> grammar.expressions.type(scope));
    }
    for (Type type : drawn) {
      int depth = dice.between(0, scope.depth() == 0 ? 3 : 1);
      outputs.add(
          Column.computed(
              canonical
                  ? grammar.expressions.canonical(type, scope, depth)
                  : grammar.expressions.of(type, scope, depth),
              type));
    }
    List<String> items = new ArrayList<>();
    for (Column output : outputs) {
      int place = items.size() + 1;
      items.add(
          output.sql()
              + (scope.depth() > 0
                  ? " AS c" + place
                  : dice.maybe(
                      20, () -> dice.pick(" AS o%d", " AS \"Out %d\"", " O%d").formatted(place))));
    }
    return new Outputs(String.join(", ", items), outputs.stream().map(Column::type).toList());
  }
}

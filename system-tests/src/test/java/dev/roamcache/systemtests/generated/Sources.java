package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The single items of a FROM clause. */
final class Sources {
  private final Grammar grammar;

  Sources(Grammar grammar) {
    this.grammar = grammar;
  }

  Source any(Scope scope) {
    Dice dice = grammar.dice;
    if (!scope.named().isEmpty() && dice.percent(60)) {
      return table(dice.pick(scope.named()));
    }
    int roll = dice.between(1, 100);
    if (roll <= 12 && scope.allowsSubquery()) {
      return derived(scope.inside());
    }
    if (roll > 96) {
      return values(scope);
    }
    return roll > 91 ? function(scope) : table(dice.pick(Library.TABLES));
  }

  Source table(Table table) {
    String alias = grammar.draft.alias("t");
    return Source.of(table.name() + grammar.dice.pick(" ", " ", " AS ") + alias, table.as(alias));
  }

  Source derived(Scope inside) {
    Query query = grammar.queries.any(inside, List.of());
    return named(
        Feature.DERIVED_TABLE.in("(" + query.sql() + ")"),
        query.types(),
        query.rows(),
        grammar.dice.percent(15));
  }

  /** A function that returns rows. Its arguments may read the outer columns of the scope. */
  Source function(Scope scope) {
    Dice dice = grammar.dice;
    Scope arguments = scope.reading(scope.outer(), 1).local();
    Function<Type, String> of = type -> grammar.expressions.of(type, arguments, dice.between(0, 1));
    return switch (dice.between(1, 8)) {
      case 1, 2 ->
          call(
              Feature.GENERATE_SERIES,
              "generate_series("
                  + dice.pick("1, %s %% 6", "%s %% 9, 0, -2", "0, %s %% 12, 3")
                      .formatted(of.apply(Type.INT))
                  + ")",
              Type.INT);
      case 3 ->
          call(
              Feature.GENERATE_SERIES,
              "generate_series(%1$s, %1$s + INTERVAL '70 days', INTERVAL '%2$s')"
                  .formatted(
                      of.apply(Type.TIMESTAMP), dice.pick("1 month", "2 weeks", "500 hours")),
              Type.TIMESTAMP);
      case 4 -> call(Feature.UNNEST, "unnest(" + of.apply(Type.INTS) + ")", Type.INT);
      case 5 -> call(Feature.UNNEST, "unnest(" + of.apply(Type.TEXTS) + ")", Type.TEXT);
      case 6 ->
          call(
              Feature.UNNEST,
              "unnest(" + of.apply(Type.INTS) + ", " + of.apply(Type.TEXTS) + ")",
              Type.INT,
              Type.TEXT);
      case 7 ->
          call(
              Feature.JSONB,
              "jsonb_array_elements(" + of.apply(Type.JSONB) + " || '[]')",
              Type.JSONB);
      default ->
          call(
              Feature.JSONB,
              "jsonb_each(CASE jsonb_typeof(%1$s) WHEN 'object' THEN %1$s END)"
                  .formatted(of.apply(Type.JSONB)),
              Type.TEXT,
              Type.JSONB);
    };
  }

  private Source call(Feature feature, String call, Type... results) {
    List<Type> types = new ArrayList<>(List.of(results));
    boolean numbered = grammar.dice.percent(25);
    if (numbered) {
      types.add(Type.BIGINT);
    }
    return named(feature.in(call + (numbered ? " WITH ORDINALITY" : "")), types, 4, true);
  }

  private Source values(Scope scope) {
    Dice dice = grammar.dice;
    List<Type> types = new ArrayList<>(List.of(Type.INT));
    types.addAll(dice.times(0, 2, () -> dice.pick(Type.ALL)));
    List<String> rows =
        dice.times(
            1,
            5,
            () ->
                types.stream()
                    .map(type -> grammar.expressions.canonical(type, scope, 0))
                    .collect(Collectors.joining(", ", "(", ")")));
    return named(
        Feature.VALUES.in("(VALUES " + String.join(", ", rows) + ")"), types, rows.size(), true);
  }

  private Source named(String sql, List<Type> types, int rows, boolean listColumns) {
    String alias = grammar.draft.alias("t");
    Table table = Table.result(alias, types, rows);
    return Source.of(
        sql + " " + alias + (listColumns ? "(" + Column.list(table.columns()) + ")" : ""),
        table.as(alias));
  }
}

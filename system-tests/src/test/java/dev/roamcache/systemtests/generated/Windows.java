package dev.roamcache.systemtests.generated;

import dev.roamcache.systemtests.generated.Templates.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Window functions. One that tells peers apart is ordered by its rows' identity too. */
final class Windows {
  private static final List<Template> AGGREGATES =
      Templates.AGGREGATES.stream().filter(each -> each.feature() == Feature.AGGREGATE).toList();
  private static final Map<Type, List<String>> DISTANCES =
      Map.of(
          Type.INT, List.of("0", "1", "3"),
          Type.NUMERIC, List.of("0.5", "2", "10"),
          Type.DATE, List.of("INTERVAL '30 days'", "INTERVAL '1 year'"),
          Type.TIMESTAMP, List.of("INTERVAL '1 month'", "INTERVAL '960 hours'"),
          Type.TIMESTAMPTZ, List.of("INTERVAL '10 days'", "INTERVAL '2 months'"));
  private static final List<String> COUNTS = List.of("0", "1", "2", "3");

  /** {@code clause} is the WINDOW clause that the calls need, if any. */
  record Windowed(List<Column> calls, String clause) {}

  private record Call(Column function, String order, String frame) {}

  private final Grammar grammar;

  Windows(Grammar grammar) {
    this.grammar = grammar;
  }

  Windowed over(Scope input, Source rows) {
    Dice dice = grammar.dice;
    List<Column> calls = new ArrayList<>();
    List<String> named = new ArrayList<>();
    // Two windows need not number rows that are alike in the same order.
    for (int left = rows.unique() ? dice.between(1, 3) : 1; left > 0; left--) {
      Call call = dice.percent(45) ? byRow(input.local(), rows) : byPeers(input.local());
      String window =
          (dice.maybe(55, () -> "PARTITION BY " + grammar.expressions.key(input).sql())
                  + call.order())
              .strip();
      String over = "(" + window + call.frame() + ")";
      if (dice.percent(20)) {
        String name = grammar.draft.alias("w");
        named.add(name + " AS (" + window + ")");
        over =
            Feature.NAMED_WINDOW.in(
                call.frame().isEmpty() ? name : "(" + name + call.frame() + ")");
      }
      calls.add(Column.computed(call.function().sql() + " OVER " + over, call.function().type()));
    }
    return new Windowed(calls, named.isEmpty() ? "" : " WINDOW " + String.join(", ", named));
  }

  private Call byRow(Scope input, Source rows) {
    Dice dice = grammar.dice;
    String order =
        " ORDER BY "
            + dice.maybe(70, () -> grammar.orders.key(input) + ", ")
            + grammar.orders.each(Column.sql(rows.identity()));
    Type type = grammar.expressions.type(input);
    String value = grammar.expressions.of(type, input, 0) + (type == Type.TEXT ? "::text" : "");
    String frame = frame(Feature.ROWS_FRAME, COUNTS);
    return switch (dice.between(1, 7)) {
      case 1 ->
          new Call(Column.computed(Feature.RANKING.in("row_number()"), Type.BIGINT), order, "");
      case 2 ->
          new Call(
              Column.computed(Feature.RANKING.in("ntile(" + dice.between(1, 5) + ")"), Type.INT),
              order,
              "");
      case 3 -> {
        String more =
            dice.pick("", ", 2", ", -1", ", 1, " + grammar.expressions.of(type, input, 0));
        yield new Call(
            Column.computed(
                Feature.OFFSET_WINDOW.in(dice.pick("lag(", "lead(") + value + more + ")"), type),
            order,
            "");
      }
      case 4, 5 -> {
        String call =
            dice.pick("first_value(%s)", "last_value(%s)", "nth_value(%s, 2)").formatted(value);
        yield new Call(
            Column.computed(Feature.OFFSET_WINDOW.in(call), type),
            order,
            dice.maybe(70, () -> frame));
      }
      default -> new Call(grammar.groups.aggregate(AGGREGATES, input), order, frame);
    };
  }

  private Call byPeers(Scope input) {
    Dice dice = grammar.dice;
    String order = " ORDER BY " + grammar.orders.key(input);
    Column aggregate = grammar.groups.aggregate(AGGREGATES, input);
    List<Column> measured =
        input.own().stream().filter(each -> DISTANCES.containsKey(each.type())).toList();
    return switch (dice.between(measured.isEmpty() ? 3 : 1, 9)) {
      case 1, 2 -> {
        Column key = dice.pick(measured);
        yield new Call(
            aggregate,
            " ORDER BY " + key.sql() + grammar.orders.direction(),
            frame(Feature.RANGE_FRAME, DISTANCES.get(key.type())));
      }
      case 3, 4 -> new Call(aggregate, order, frame(Feature.GROUPS_FRAME, COUNTS));
      case 5, 6 -> new Call(aggregate, dice.pick("", order), "");
      case 7, 8 ->
          new Call(
              Column.computed(Feature.RANKING.in(dice.pick("rank()", "dense_rank()")), Type.BIGINT),
              order,
              "");
      default ->
          new Call(
              Column.computed(
                  Feature.RANKING.in(dice.pick("percent_rank()", "cume_dist()")), Type.FLOAT),
              order,
              "");
    };
  }

  private String frame(Feature unit, List<String> distances) {
    Dice dice = grammar.dice;
    int start = dice.between(0, 3);
    int end = dice.between(Math.max(start, 1), 4);
    String bounds =
        start <= 2 && dice.percent(20)
            ? bound(start, distances)
            : "BETWEEN " + bound(start, distances) + " AND " + bound(end, distances);
    return unit.in(" " + unit.name().replace("_FRAME", " ") + bounds)
        + dice.maybe(
            30,
            () ->
                Feature.EXCLUDE.in(
                    " EXCLUDE " + dice.pick("CURRENT ROW", "GROUP", "TIES", "NO OTHERS")));
  }

  private String bound(int place, List<String> distances) {
    String distance = grammar.dice.pick(distances);
    return List.of(
            "UNBOUNDED PRECEDING",
            distance + " PRECEDING",
            "CURRENT ROW",
            distance + " FOLLOWING",
            "UNBOUNDED FOLLOWING")
        .get(place);
  }
}

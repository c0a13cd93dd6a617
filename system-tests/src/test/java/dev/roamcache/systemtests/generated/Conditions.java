package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Conditions, most of them in the shapes that a planner turns into look-ups, ranges and joins. */
final class Conditions {
  private final Grammar grammar;

  Conditions(Grammar grammar) {
    this.grammar = grammar;
  }

  String any(Scope scope) {
    Dice dice = grammar.dice;
    int roll = dice.between(1, 100);
    if (roll <= 20) {
      return "(" + any(scope) + dice.pick(" AND ", " OR ") + any(scope) + ")";
    }
    if (roll <= 24) {
      return "(NOT " + any(scope) + ")";
    }
    if (roll <= 42 && scope.allowsSubquery()) {
      return subquery(scope);
    }
    return roll <= 78
        ? simple(dice.pick(scope.own()))
        : grammar.expressions.of(Type.BOOL, scope, 2);
  }

  /** A column against constants. */
  String simple(Column column) {
    Dice dice = grammar.dice;
    Supplier<String> value = () -> grammar.expressions.valueFor(column);
    String sql = column.sql();
    return switch (dice.between(1, 12)) {
      case 1 -> sql + dice.pick(" IS NULL", " IS NOT NULL", " IS NOT NULL");
      case 2 -> sql + dice.pick(" BETWEEN ", " NOT BETWEEN ") + value.get() + " AND " + value.get();
      case 3, 4 -> sql + dice.pick(" IN (", " IN (", " NOT IN (") + list(column) + ")";
      case 5 -> value.get() + " " + operator() + " " + sql;
      case 6 ->
          switch (column.type()) {
            case TEXT -> sql + " LIKE " + dice.pick("'a%'", "'item %'", "'B_b'", "'%a%'");
            case INT -> sql + " " + operator() + " " + dice.pick("2.5", "3.0", "3000000000", "'2'");
            default -> sql + " IS DISTINCT FROM " + value.get();
          };
      default -> sql + " " + operator() + " " + value.get();
    };
  }

  /** An equality between two sets of columns, along a foreign key if there is one. */
  Optional<String> link(List<Column> left, List<Column> right) {
    List<String> related = new ArrayList<>();
    List<String> comparable = new ArrayList<>();
    for (Column one : left) {
      for (Column other : Column.ofType(right, one.type())) {
        boolean key = one.name().endsWith("_id") && one.name().equals(other.name());
        (key ? related : comparable).add(one.sql() + " = " + other.sql());
      }
    }
    List<String> choices =
        comparable.isEmpty() || (!related.isEmpty() && grammar.dice.percent(80))
            ? related
            : comparable;
    return choices.isEmpty() ? Optional.empty() : Optional.of(grammar.dice.pick(choices));
  }

  String subquery(Scope scope) {
    Dice dice = grammar.dice;
    Scope inside = scope.inside();
    Type type = dice.percent(50) ? Type.INT : grammar.expressions.type(scope);
    String left = grammar.expressions.of(type, scope.local(), dice.between(0, 1));
    String in = dice.pick(" IN ", " IN ", " NOT IN ");
    Function<List<Type>, String> query =
        types -> "(" + grammar.queries.any(inside, types).sql() + ")";
    String pair = "(" + left + ", " + grammar.expressions.of(Type.INT, scope, 0) + ")";
    return "("
        + switch (dice.between(1, 10)) {
          case 1, 2, 3 ->
              Feature.EXISTS.in(dice.pick("EXISTS ", "NOT EXISTS ") + query.apply(List.of()));
          case 4, 5 -> Feature.IN_SUBQUERY.in(left + in + query.apply(List.of(type)));
          case 6 -> Feature.ROW_COMPARISON.in(pair + in + query.apply(List.of(type, Type.INT)));
          case 7, 8 ->
              Feature.ANY_OR_ALL.in(
                  left
                      + " "
                      + operator()
                      + dice.pick(" ANY ", " ALL ", " SOME ")
                      + query.apply(List.of(type)));
          case 9 ->
              Feature.SCALAR_SUBQUERY.in(
                  left
                      + " "
                      + operator()
                      + " ("
                      + grammar.selects.oneRow(inside, List.of(type))
                      + ")");
          default ->
              Feature.ROW_COMPARISON.in(
                  pair
                      + " "
                      + operator()
                      + " ("
                      + grammar.selects.oneRow(inside, List.of(type, Type.INT))
                      + ")");
        }
        + ")";
  }

  private String operator() {
    return grammar.dice.pick("=", "<>", "<", "<=", ">", ">=");
  }

  private String list(Column column) {
    Dice dice = grammar.dice;
    Type type = column.type();
    List<String> values = dice.times(1, 5, () -> grammar.library.value(column));
    String constants = values.stream().map(type::bare).collect(Collectors.joining(", "));
    return dice.percent(20)
        ? grammar.draft.parameter(values.stream().map(type::java).toList(), constants)
        : constants + dice.maybe(10, () -> ", NULL");
  }
}

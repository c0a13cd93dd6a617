package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;

/** Whole queries: a SELECT, a set operation or a WITH. */
final class Queries {
  private static final List<Feature> SET_OPERATIONS =
      List.of(Feature.UNION, Feature.UNION, Feature.INTERSECT, Feature.EXCEPT);

  private final Grammar grammar;

  Queries(Grammar grammar) {
    this.grammar = grammar;
  }

  /** A query whose columns have the wanted types, or any if none is given. */
  Query any(Scope scope, List<Type> wanted) {
    int roll =
        scope.allowsSubquery() ? grammar.dice.between(1, scope.depth() == 0 ? 100 : 200) : 100;
    if (roll <= 10) {
      return setOperation(scope, wanted);
    }
    return roll <= 22 ? with(scope, wanted) : grammar.selects.any(scope, wanted);
  }

  private Query setOperation(Scope scope, List<Type> wanted) {
    Dice dice = grammar.dice;
    List<Type> types =
        wanted.isEmpty()
            ? dice.times(
                1,
                2,
                () ->
                    dice.percent(60)
                        ? dice.pick(List.of(Type.INT, Type.TEXT))
                        : dice.pick(Type.ALL))
            : wanted;
    Query first = any(scope.inside(), types);
    StringBuilder sql = new StringBuilder(operand(first));
    int rows = first.rows();
    for (int left = dice.percent(25) ? 2 : 1; left > 0; left--) {
      Feature operation = dice.pick(SET_OPERATIONS);
      Query next = any(scope.inside(), types);
      sql.append(operation.in(" " + operation + dice.pick(" ", " ALL "))).append(operand(next));
      rows += next.rows();
    }
    boolean ordered = dice.percent(35);
    if (ordered) {
      sql.append(" ORDER BY ")
          .append(grammar.orders.outputs(types.size(), dice.percent(50)))
          .append(dice.maybe(50, grammar.orders::limit));
    }
    return new Query(sql.toString(), types, rows, ordered);
  }

  private String operand(Query query) {
    boolean plain = !query.ordered() && query.sql().startsWith("SELECT");
    return plain && grammar.dice.percent(80) ? query.sql() : "(" + query.sql() + ")";
  }

  private Query with(Scope scope, List<Type> wanted) {
    Dice dice = grammar.dice;
    boolean recursive = dice.percent(35);
    List<String> definitions = new ArrayList<>();
    Scope reach = scope;
    for (int left = dice.between(1, 2); left > 0; left--) {
      String name = grammar.draft.alias("q");
      boolean recurs = recursive && definitions.isEmpty();
      Query query = recurs ? recursion(name) : any(reach.inside(), List.of());
      Table table = Table.result(name, query.types(), query.rows());
      String columns = recurs || dice.percent(20) ? "(" + Column.list(table.columns()) + ")" : "";
      definitions.add(
          name
              + columns
              + " AS "
              + dice.pick("", "", "", "MATERIALIZED ", "NOT MATERIALIZED ")
              + "("
              + query.sql()
              + ")");
      reach = reach.naming(table);
    }
    Query body = grammar.selects.any(reach, wanted);
    String with = recursive ? Feature.RECURSIVE.in("WITH RECURSIVE ") : Feature.WITH.in("WITH ");
    return new Query(
        with + String.join(", ", definitions) + " " + body.sql(),
        body.types(),
        body.rows(),
        body.ordered());
  }

  /** Mentors may form cycles, which each walk ends in its own way. */
  private Query recursion(String name) {
    Dice dice = grammar.dice;
    String union = dice.pick(" UNION ", " UNION ALL ");
    String roots =
        " FROM lib.author a WHERE "
            + grammar.conditions.simple(dice.pick(Library.AUTHOR.as("a").columns()));
    String step =
        " FROM "
            + name
            + " r JOIN lib.author a ON "
            + dice.pick("a.mentor_id = r.c1", "a.author_id = r.c2");
    return switch (dice.between(1, 4)) {
      case 1 -> counter(name, union);
      case 2 ->
          new Query(
              "SELECT a.author_id, a.mentor_id"
                  + roots
                  + " UNION SELECT a.author_id, a.mentor_id"
                  + step,
              List.of(Type.INT, Type.INT),
              15,
              false);
      case 3 ->
          new Query(
              "SELECT a.author_id, a.mentor_id, 0, a.name"
                  + roots
                  + union
                  + "SELECT a.author_id, a.mentor_id, r.c3 + 1, r.c4 || '/' || a.nick"
                  + step
                  + " WHERE r.c3 < 3",
              List.of(Type.INT, Type.INT, Type.INT, Type.TEXT),
              30,
              false);
      default ->
          new Query(
              "SELECT a.author_id, a.mentor_id, ARRAY[a.author_id]"
                  + roots
                  + union
                  + "SELECT a.author_id, a.mentor_id, r.c3 || a.author_id"
                  + step
                  + " WHERE a.author_id <> ALL (r.c3)",
              List.of(Type.INT, Type.INT, Type.INTS),
              40,
              false);
    };
  }

  private Query counter(String name, String union) {
    Type type = grammar.dice.pick(List.of(Type.INT, Type.NUMERIC, Type.TEXT, Type.DATE));
    Table self = Table.result(name, List.of(Type.INT, type), 6).as("r");
    String next =
        grammar.expressions.canonical(type, Scope.TOP.reading(self.columns(), 6).local(), 1);
    String sql =
        "SELECT 1, %s::%s%sSELECT r.c1 + 1, %s::%s FROM %s r WHERE r.c1 < %d"
            .formatted(
                type.bare(grammar.dice.pick(type.samples())),
                type.sql(),
                union,
                type == Type.TEXT ? type.stored(next) : next,
                type.sql() + (type == Type.NUMERIC ? " + 0" : ""),
                name,
                grammar.dice.between(1, 6));
    return new Query(sql, List.of(Type.INT, type), 6, false);
  }
}

package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.Optional;

/** FROM clauses. */
final class Joins {
  private static final List<Feature> KINDS =
      List.of(
          Feature.INNER_JOIN,
          Feature.INNER_JOIN,
          Feature.LEFT_JOIN,
          Feature.LEFT_JOIN,
          Feature.RIGHT_JOIN,
          Feature.FULL_JOIN);

  private final Grammar grammar;

  Joins(Grammar grammar) {
    this.grammar = grammar;
  }

  Source from(Scope scope) {
    Dice dice = grammar.dice;
    if (scope.weight() <= 30 && dice.percent(8)) {
      return byName();
    }
    Source source = grammar.sources.any(scope);
    int chance = scope.depth() == 0 ? 45 : 20;
    for (int joined = 0;
        joined < 3 && scope.weight() * source.rows() <= 600 && dice.percent(chance);
        joined++) {
      if (dice.percent(12)) {
        // An ON clause after a comma could not see what stands before it.
        return comma(scope, source);
      }
      source = dice.percent(20) ? lateral(scope, source) : join(scope, source, right(scope));
    }
    return source;
  }

  private Source right(Scope scope) {
    Source first = grammar.sources.any(scope);
    if (scope.weight() * first.rows() > 30 || !grammar.dice.percent(10)) {
      return first;
    }
    Source pair = join(scope, first, grammar.sources.table(grammar.dice.pick(Library.TABLES)));
    return new Source(
        Feature.NESTED_JOIN.in("(" + pair.sql() + ")"),
        pair.columns(),
        pair.identity(),
        pair.unique(),
        pair.rows(),
        List.of());
  }

  private Source join(Scope scope, Source left, Source right) {
    Dice dice = grammar.dice;
    int product = left.rows() * right.rows();
    boolean small = scope.weight() * product <= 500;
    if (small && dice.percent(8)) {
      return left.joined(
          left.sql() + Feature.CROSS_JOIN.in(" CROSS JOIN ") + right.sql(),
          right,
          product,
          List.of());
    }
    Scope both = scope.reading(Column.both(left.columns(), right.columns()), product);
    Optional<String> link = grammar.conditions.link(left.columns(), right.columns());
    if (link.isEmpty() || (small && dice.percent(12))) {
      // PostgreSQL has no full join without an equality.
      Feature kind = dice.pick(KINDS.subList(0, KINDS.size() - 1));
      return left.joined(
          left.sql() + words(kind) + right.sql() + " ON " + grammar.conditions.any(both),
          right,
          product,
          List.of());
    }
    String on = link.get() + dice.maybe(30, () -> " AND " + grammar.conditions.any(both));
    return left.joined(
        left.sql() + words(dice.pick(KINDS)) + right.sql() + " ON " + on,
        right,
        linked(left, right),
        List.of());
  }

  private Source comma(Scope scope, Source left) {
    Source right = grammar.sources.any(scope);
    Optional<String> link = grammar.conditions.link(left.columns(), right.columns());
    return left.joined(
        left.sql() + Feature.COMMA_JOIN.in(", ") + right.sql(),
        right,
        link.isPresent() ? linked(left, right) : left.rows() * right.rows(),
        link.stream().toList());
  }

  private Source lateral(Scope scope, Source left) {
    Dice dice = grammar.dice;
    Scope rows = scope.reading(left.columns(), left.rows());
    Source right =
        rows.allowsSubquery() && dice.percent(60)
            ? grammar.sources.derived(rows.inside())
            : grammar.sources.function(rows.inside());
    String join =
        dice.pick(
            " CROSS JOIN LATERAL %s", " LEFT JOIN LATERAL %s ON true", " JOIN LATERAL %s ON true");
    return left.joined(
        left.sql() + Feature.LATERAL.in(join.formatted(right.sql())),
        right,
        left.rows() * Math.min(right.rows(), 10),
        List.of());
  }

  /** USING or NATURAL, whose merged columns can be read without a table's name. */
  private Source byName() {
    Dice dice = grammar.dice;
    Table other = dice.pick(Library.TABLES);
    boolean swapped = dice.percent(50);
    Source left = grammar.sources.table(swapped ? other : Library.BOOK);
    Source right = grammar.sources.table(swapped ? Library.BOOK : other);
    List<Column> shared =
        other.columns().stream().filter(Library.BOOK.columns()::contains).toList();
    boolean natural = dice.percent(35);
    List<Column> merged = natural ? shared : dice.some(shared, 2);
    String join = words(dice.pick(KINDS)) + right.sql();
    String sql =
        left.sql()
            + (natural
                ? Feature.NATURAL.in(" NATURAL" + join)
                : join + Feature.USING.in(" USING (" + Column.list(merged) + ")"));
    Source joined = left.joined(sql, right, linked(left, right), List.of());
    List<Column> unqualified =
        merged.stream().map(each -> Column.computed(each.name(), each.type())).toList();
    return new Source(
        sql,
        Column.both(joined.columns(), unqualified),
        joined.identity(),
        true,
        joined.rows(),
        List.of());
  }

  private static int linked(Source left, Source right) {
    return 2 * Math.max(left.rows(), right.rows());
  }

  private String words(Feature kind) {
    String side = kind.name().replace("_JOIN", "");
    return kind.in(
        kind == Feature.INNER_JOIN
            ? grammar.dice.pick(" JOIN ", " INNER JOIN ")
            : " " + side + grammar.dice.pick(" JOIN ", " OUTER JOIN "));
  }
}

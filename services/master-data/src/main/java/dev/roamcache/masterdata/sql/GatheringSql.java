package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Framed;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes calls of aggregates and window functions. */
final class GatheringSql {
  private static final Set<String> ORDERED_SETS =
      Set.of("percentile_cont", "percentile_disc", "mode");

  private final Dialect dialect;
  private final TermSql terms;

  GatheringSql(Dialect dialect, TermSql terms) {
    this.dialect = dialect;
    this.terms = terms;
  }

  static String order(List<Order> order, Function<Expr, String> write) {
    return order.stream()
        .map(
            key ->
                write.apply(key.value())
                    + (key.descending() ? " DESC" : "")
                    + (key.nullsFirst() ? " NULLS FIRST" : " NULLS LAST"))
        .collect(Collectors.joining(", "));
  }

  String aggregate(Gathering call) {
    return result(call, call(call));
  }

  String window(Rel.Windowed window, Framed framed) {
    boolean spans = !framed.start().span().isEmpty() || !framed.end().span().isEmpty();
    String order =
        order(
            window.order(),
            key ->
                spans
                    ? dialect.neutral().onCalendar(terms.of(key), key.type())
                    : terms.ordered(key));
    return result(
        framed.call(),
        "%s OVER (%s%s %s BETWEEN %s AND %s EXCLUDE %s)"
            .formatted(
                call(framed.call()),
                SelectBlock.clause("PARTITION BY", terms.list(window.partition())),
                SelectBlock.clause("ORDER BY", order),
                framed.unit(),
                edge(framed.start()),
                edge(framed.end()),
                words(framed.exclusion())));
  }

  private String result(Gathering call, String sql) {
    Type type = call.slot().type();
    String typed = type.is(Base.ARRAY) ? dialect.types().exactly(sql, type) : "(" + sql + ")";
    return compares(call) ? Collating.released(typed, type) : typed;
  }

  private static boolean compares(Gathering call) {
    String name = call.signature().name();
    return call.distinct() || isExtreme(name) || ORDERED_SETS.contains(name);
  }

  private static boolean isExtreme(String name) {
    return name.equals("min") || name.equals("max");
  }

  private String call(Gathering call) {
    String name = call.signature().name();
    List<Expr> arguments = call.arguments();
    List<String> values =
        arguments.stream().map(compares(call) ? terms::ordered : terms::of).toList();
    String home = isExtreme(name) ? dialect.types().home(arguments.get(0).type()) : "pg_catalog";
    return home
        + "."
        + Sql.quote(name)
        + dialect
            .neutral()
            .call(name, arguments, values, call.slot().type(), all -> arguments(call, all))
        + (call.filter().equals(Expr.TRUE)
            ? ""
            : " FILTER (WHERE " + terms.of(call.filter()) + ")");
  }

  private String arguments(Gathering call, List<String> values) {
    if (ORDERED_SETS.contains(call.signature().name())) {
      int last = values.size() - 1;
      return "(%s) WITHIN GROUP (ORDER BY %s)"
          .formatted(
              String.join(", ", values.subList(0, last)),
              order(call.order(), key -> values.get(last)));
    }
    if (values.isEmpty() && call.signature().body() instanceof Body.Aggregate) {
      return "(*)";
    }
    String order =
        order(
            call.order(),
            key -> call.distinct() ? argument(call, values, key) : terms.ordered(key));
    return (call.distinct() ? "(DISTINCT " : "(")
        + String.join(", ", values)
        + SelectBlock.clause("ORDER BY", order)
        + ")";
  }

  /**
   * With DISTINCT, a key of the order must be spelled as its argument, which may have gained a
   * cast.
   */
  private String argument(Gathering call, List<String> values, Expr key) {
    for (int i = 0; i < values.size(); i++) {
      Expr argument = call.arguments().get(i);
      if (argument.equals(key)
          || argument instanceof Expr.Apply apply
              && apply.action() instanceof Action.Cast
              && apply.argument(0).equals(key)) {
        return values.get(i);
      }
    }
    return terms.ordered(key);
  }

  private String edge(Framed.Edge edge) {
    Expr offset = edge.offset();
    return (offset == null ? "" : terms.of(offset) + " ") + words(edge.reach());
  }

  private static String words(Enum<?> keyword) {
    return keyword.name().replace('_', ' ');
  }
}

package dev.roamcache.sql.parser;

import dev.roamcache.protocol.error.ErrorCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads queries. */
final class QueryParser {
  private static final int MOST_GROUPING_SETS = 4096;

  private final Reading reading;
  private final Tokens tokens;

  QueryParser(Reading reading, Tokens tokens) {
    this.reading = reading;
    this.tokens = tokens;
  }

  boolean starts() {
    return tokens.at("SELECT", "WITH")
        || (tokens.at("VALUES") && tokens.ahead(1).is("("))
        || (tokens.at("TABLE")
            && tokens.ahead(1).type() == Token.Type.WORD
            && tokens.ahead(2).is(")"));
  }

  /** Whether what comes next makes a query in parentheses the start of a larger one. */
  boolean goesOn() {
    return tokens.at("UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", "OFFSET", "FETCH");
  }

  Query query() {
    return tokens.nested(() -> query(with()));
  }

  Query query(Query.With with) {
    return rest(with, simple());
  }

  /** The query that starts with one which has been read. */
  Query after(Query first) {
    return rest(Query.With.NONE, new Query.Nested(first));
  }

  Query.With with() {
    if (!tokens.take("WITH")) {
      return Query.With.NONE;
    }
    return new Query.With(tokens.take("RECURSIVE"), tokens.list(this::named));
  }

  private Query.Named named() {
    Name name = tokens.name();
    List<Name> columns = tokens.names();
    tokens.expect("AS");
    boolean materialized = !tokens.take("NOT", "MATERIALIZED") && tokens.take("MATERIALIZED");
    tokens.expect("(");
    if (tokens.at("INSERT", "UPDATE", "DELETE")) {
      throw tokens.unsupported(tokens.peek().upper() + " inside WITH");
    }
    return new Query.Named(name, columns, tokens.closed(query()), materialized);
  }

  private Query rest(Query.With with, Query.Body first) {
    Query.Body body = intersections(first);
    while (tokens.at("UNION", "EXCEPT")) {
      body = combined(body, () -> intersections(simple()));
    }
    List<Query.Sort> orderBy = orderBy();
    Term offset = offset();
    Term limit = tokens.take("LIMIT", "ALL") ? null : reading.clause("LIMIT");
    boolean withTies = false;
    if (limit == null && (tokens.take("FETCH", "FIRST") || tokens.take("FETCH", "NEXT"))) {
      limit = tokens.at("ROW", "ROWS") ? PrimaryParser.number("1") : reading.terms.operand();
      tokens.expect(tokens.at("ROW") ? "ROW" : "ROWS");
      withTies = !orderBy.isEmpty() && tokens.take("WITH", "TIES");
      if (!withTies) {
        tokens.expect("ONLY");
      }
    }
    offset = offset == null ? offset() : offset;
    if (tokens.at("FOR")) {
      throw tokens.unsupported("FOR " + tokens.ahead(1).upper());
    }
    if (body instanceof Query.Nested nested
        && nested.query().orderBy().isEmpty()
        && nested.query().limit() == null
        && nested.query().offset() == null
        && nested.query().with().queries().isEmpty()) {
      body = nested.query().body();
    }
    return new Query(with, body, orderBy, limit, offset, withTies);
  }

  private @Nullable Term offset() {
    Term offset = reading.clause("OFFSET");
    if (offset != null && !tokens.take("ROWS")) {
      tokens.take("ROW");
    }
    return offset;
  }

  private Query.Body intersections(Query.Body first) {
    Query.Body body = first;
    while (tokens.at("INTERSECT")) {
      body = combined(body, this::simple);
    }
    return body;
  }

  private Query.Body combined(Query.Body left, Supplier<Query.Body> right) {
    Query.SetOperator operator = Query.SetOperator.valueOf(tokens.next().upper());
    boolean all = !tokens.take("DISTINCT") && tokens.take("ALL");
    return new Query.Combined(operator, all, alone(left), alone(right.get()));
  }

  private static Query alone(Query.Body body) {
    return body instanceof Query.Nested nested ? nested.query() : Query.of(body);
  }

  private Query.Body simple() {
    if (tokens.take("(")) {
      return new Query.Nested(tokens.closed(query()));
    }
    if (tokens.take("VALUES")) {
      return new Query.Values(tokens.list(this::row));
    }
    if (tokens.take("TABLE")) {
      return new Query.Select(
          null,
          List.of(new Query.Item(new Term.Star(null), null)),
          List.of(new From.Stored(reading.from.table(), null)),
          null,
          List.of(),
          null,
          Map.of());
    }
    tokens.expect("SELECT");
    List<Term> distinctOn = null;
    if (!tokens.take("ALL") && tokens.take("DISTINCT")) {
      distinctOn = tokens.take("ON") ? row() : List.of();
    }
    List<Query.Item> items = tokens.at("FROM") ? List.of() : items();
    List<From> from = tokens.take("FROM") ? reading.from.list() : List.of();
    Term where = reading.clause("WHERE");
    List<List<Term>> groupBy = tokens.take("GROUP", "BY") ? groupBy() : List.of();
    return new Query.Select(
        distinctOn, items, from, where, groupBy, reading.clause("HAVING"), windows());
  }

  private List<Term> row() {
    tokens.expect("(");
    return tokens.closed(tokens.list(reading::term));
  }

  List<Query.Item> items() {
    return tokens.list(
        () ->
            tokens.take("*")
                ? new Query.Item(new Term.Star(null), null)
                : new Query.Item(reading.term(), atKeywordLabel() ? tokens.label() : alias()));
  }

  /** These keywords name a column without AS, if nothing but the end of the entry follows. */
  private boolean atKeywordLabel() {
    Token next = tokens.ahead(1);
    return tokens.at("END", "LEFT", "RIGHT", "FULL", "DESC", "ASC", "SET", "DEFAULT")
        && (next.is(",")
            || next.is(")")
            || next.is(";")
            || next.is("FROM")
            || next.type() == Token.Type.END);
  }

  @Nullable Name alias() {
    return tokens.take("AS") ? tokens.label() : tokens.atName() ? tokens.name() : null;
  }

  private Map<String, Window> windows() {
    Map<String, Window> windows = new LinkedHashMap<>();
    for (boolean more = tokens.take("WINDOW"); more; more = tokens.take(",")) {
      int at = tokens.peek().start();
      String name = tokens.name().folded();
      tokens.expect("AS");
      if (windows.put(name, reading.calls.window()) != null) {
        throw Place.invalid("window " + name + " is defined twice", at);
      }
    }
    return windows;
  }

  private List<List<Term>> groupBy() {
    if (tokens.at("DISTINCT")) {
      throw tokens.unsupported("GROUP BY DISTINCT");
    }
    tokens.take("ALL");
    List<List<Term>> sets = List.of(List.of());
    do {
      sets = product(sets, groupingSets());
    } while (tokens.take(","));
    return sets;
  }

  private List<List<Term>> groupingSets() {
    if (tokens.take("GROUPING", "SETS", "(")) {
      return tokens.closed(tokens.list(() -> tokens.nested(this::groupingSets))).stream()
          .flatMap(List::stream)
          .toList();
    }
    boolean cube = tokens.take("CUBE", "(");
    if (!cube && !tokens.take("ROLLUP", "(")) {
      return List.of(tokens.take("(", ")") ? List.of() : unit());
    }
    List<List<Term>> sets = new ArrayList<>(List.of(List.of()));
    for (List<Term> unit : tokens.closed(tokens.list(this::unit))) {
      if (cube) {
        sets = product(sets, List.of(unit, List.of()));
      } else {
        sets.addAll(0, product(sets.subList(0, 1), List.of(unit)));
      }
    }
    return sets;
  }

  private List<Term> unit() {
    boolean bare = tokens.at("(");
    Term term = reading.term();
    return bare && term instanceof Term.Construct row && row.kind() == Term.Construct.Kind.ROW
        ? row.parts()
        : List.of(term);
  }

  private static List<List<Term>> product(List<List<Term>> left, List<List<Term>> right) {
    if ((long) left.size() * right.size() > MOST_GROUPING_SETS) {
      throw ErrorCode.LIMIT.because(
          "GROUP BY has more than " + MOST_GROUPING_SETS + " grouping sets");
    }
    List<List<Term>> sets = new ArrayList<>();
    for (List<Term> start : left) {
      right.forEach(end -> sets.add(Stream.concat(start.stream(), end.stream()).toList()));
    }
    return sets;
  }

  List<Query.Sort> orderBy() {
    return tokens.take("ORDER", "BY") ? tokens.list(this::sort) : List.of();
  }

  Query.Sort sort() {
    Term term = reading.term();
    if (tokens.at("USING")) {
      throw tokens.unsupported("ORDER BY ... USING");
    }
    boolean descending = !tokens.take("ASC") && tokens.take("DESC");
    return new Query.Sort(
        term,
        descending,
        tokens.take("NULLS", "FIRST") || (!tokens.take("NULLS", "LAST") && descending));
  }
}

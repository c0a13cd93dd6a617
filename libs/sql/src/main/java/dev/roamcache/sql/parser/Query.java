package dev.roamcache.sql.parser;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query as written: its WITH, its body, and what orders and cuts its rows. */
public record Query(
    With with,
    Body body,
    List<Sort> orderBy,
    @Nullable Term limit,
    @Nullable Term offset,
    boolean withTies)
    implements Syntax {

  static Query of(Body body) {
    return new Query(With.NONE, body, List.of(), null, null, false);
  }

  public record With(boolean recursive, List<Named> queries) {
    static final With NONE = new With(false, List.of());
  }

  /** An entry of WITH. */
  public record Named(Name name, List<Name> columns, Query query, boolean materialized) {}

  public sealed interface Body {}

  /**
   * One SELECT.
   *
   * @param distinctOn null without DISTINCT; empty for DISTINCT on all the columns
   * @param groupBy the grouping sets, with ROLLUP and CUBE spelled out; none without GROUP BY
   */
  public record Select(
      @Nullable List<Term> distinctOn,
      List<Item> items,
      List<From> from,
      @Nullable Term where,
      List<List<Term>> groupBy,
      @Nullable Term having,
      Map<String, Window> windows)
      implements Body {}

  public record Values(List<List<Term>> rows) implements Body {}

  public record Combined(SetOperator operator, boolean all, Query left, Query right)
      implements Body {}

  /** A query in parentheses. */
  public record Nested(Query query) implements Body {}

  public enum SetOperator {
    UNION,
    INTERSECT,
    EXCEPT
  }

  /** An entry of a select list. */
  public record Item(Term term, @Nullable Name alias) {}

  /** An entry of ORDER BY. */
  public record Sort(Term term, boolean descending, boolean nullsFirst) {}
}

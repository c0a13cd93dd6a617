package dev.roamcache.core.store;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.sql.run.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A way to the rows that a predicate may select: the tree that suits it best, and the ranges of
 * that tree. It may give other rows too.
 */
public final class Access {
  private static final int MOST_RANGES = 10_000;

  /** What a tree is worth for each column that is pinned, and for ending the reading early. */
  private static final int PINNED = 4;

  private static final int ORDERED = 3;
  private static final int ONE_ROW = 1000;

  /** A part of the tree; {@code single} if its start is a whole key. */
  public record Range(Span span, boolean single) {}

  private final Tree tree;
  private final List<Site.Lookup> lookups;

  /** The columns that the entries are in the order of: an index's own, and then the key's. */
  private final List<String> columns;

  private final List<Values> values = new ArrayList<>();
  private final List<DataType> types;

  /** How many columns the ranges go by. */
  private int bounded;

  private int pinned;
  private int worth;
  private int ordered;
  private boolean descending;

  /** The column whose NULLs are wanted at the other end than the tree has them, or -1. */
  private int nullsMoved = -1;

  private Access(Tree tree, Table table, Predicate where, List<Site.Lookup> lookups) {
    this.tree = tree;
    this.lookups = lookups;
    columns = new ArrayList<>(tree.saved().columns().subList(0, tree.sorted()));
    types = tree.saved().types();
    Tree primary = tree.primary();
    int own = columns.size();
    if (primary != null) {
      columns.addAll(primary.saved().columns().subList(0, primary.sorted()));
    }
    while (bounded < own && bounded == pinned) {
      String column = columns.get(bounded);
      Values fixed = Values.of(where, column, types.get(bounded));
      values.add(fixed);
      int ends = fixed.bounds();
      boolean point = fixed.points();
      for (Site.Lookup lookup : lookups) {
        ends += lookup.column().equals(column) ? 1 : 0;
        point |= lookup.column().equals(column) && lookup.operator() == Operator.EQ;
      }
      worth += point ? PINNED : Math.min(2, ends);
      pinned += point ? 1 : 0;
      bounded++;
    }
    worth += primary == null && pinned == table.key().size() ? ONE_ROW : 0;
  }

  /** The best among a table's trees. */
  static Access best(
      List<Tree> trees,
      Table table,
      Predicate where,
      List<Site.Lookup> lookups,
      List<Site.Sorted> order) {
    Access best = null;
    for (Tree tree : trees) {
      Access access = new Access(tree, table, where, lookups);
      if (!order.isEmpty()) {
        access.follow(order, table, where);
      }
      best = best == null || access.worth > best.worth ? access : best;
    }
    return Objects.requireNonNull(best);
  }

  /** Finds how much of an order the tree gives. A column with one value is in any order. */
  private void follow(List<Site.Sorted> order, Table table, Predicate where) {
    int next = 0;
    boolean directed = false;
    for (Site.Sorted key : order) {
      while (next < pinned && isSingle(columns.get(next), values.get(next))) {
        next++;
      }
      Column column = table.column(key.column());
      if (!columns.subList(0, next).contains(key.column())
          && !isSingle(key.column(), Values.of(where, key.column(), column.type()))) {
        // A tentative row may lack a value that the master will insist on, so no column counts as
        // NOT NULL.
        boolean natural =
            key.nullsFirst() == key.descending() || table.key().contains(key.column());
        if (next == columns.size()
            || !columns.get(next).equals(key.column())
            || (directed && key.descending() != descending)
            || (!natural && (directed || next >= bounded))) {
          break;
        }
        nullsMoved = natural ? nullsMoved : next;
        descending = key.descending();
        worth += directed ? 0 : ORDERED;
        directed = true;
        next++;
      }
      ordered++;
    }
  }

  private boolean isSingle(String column, Values fixed) {
    return (fixed.points() && fixed.spans().size() <= 1)
        || lookups.stream()
            .anyMatch(
                lookup ->
                    lookup.column().equals(column)
                        && lookup.operator() == Operator.EQ
                        && columns.subList(0, pinned).contains(column));
  }

  public Tree tree() {
    return tree;
  }

  public boolean descending() {
    return descending;
  }

  /** By how many of the wanted order's columns the rows come. */
  public int ordered() {
    return ordered;
  }

  /** Whether the ranges depend on a look-up. */
  public boolean narrows() {
    return lookups.stream()
        .anyMatch(lookup -> columns.subList(0, bounded).contains(lookup.column()));
  }

  /** Whether the ranges leave out part of the table. */
  public boolean isBounded() {
    return pinned > 0 || (bounded > 0 && values.get(0).bounds() > 0);
  }

  /** For EXPLAIN. */
  public String describe(String table) {
    int used =
        bounded == pinned
                || values.get(pinned).bounds() > 0
                || lookups.stream().anyMatch(each -> each.column().equals(columns.get(pinned)))
            ? bounded
            : pinned;
    String name = tree.primary() == null ? "its key" : tree.saved().name();
    if (used == 0 && ordered == 0) {
      return "Scan " + table;
    }
    return (used == 0 ? "Scan " : "Search ")
        + table
        + " using "
        + name
        + (used == 0 ? "" : " (" + String.join(", ", columns.subList(0, used)) + ")")
        + (ordered == 0 ? "" : descending ? ", backwards" : ", in order");
  }

  /** The ranges in the order in which to read them, given a value for each look-up or none. */
  public List<Range> ranges(Object @Nullable [] given) {
    List<Range> ranges = new ArrayList<>();
    if (nullsMoved >= 0) {
      add(ranges, given, Values.ONLY_NULL);
    }
    add(ranges, given, Values.NOT_NULL);
    if (descending) {
      Collections.reverse(ranges);
    }
    return ranges;
  }

  private void add(List<Range> ranges, Object @Nullable [] given, Values moved) {
    List<Span> spans = List.of(tree.whole());
    boolean exact = true;
    for (int i = 0; i < bounded && exact; i++) {
      Values own = i == nullsMoved ? values.get(i).and(moved) : values.get(i);
      for (int j = 0; given != null && j < given.length; j++) {
        if (lookups.get(j).column().equals(columns.get(i))) {
          own = own.and(Values.of(lookups.get(j).operator(), KeyBytes.of(types.get(i), given[j])));
        }
      }
      if (spans.size() > 1 && (long) spans.size() * own.spans().size() > MOST_RANGES) {
        exact = false;
        break;
      }
      List<Span> longer = new ArrayList<>();
      for (Span start : spans) {
        own.spans().forEach(span -> longer.add(span.after(start.from())));
      }
      spans = longer;
      exact = own.points();
    }
    for (Span span : spans) {
      ranges.add(new Range(span, exact && worth >= ONE_ROW));
    }
  }
}

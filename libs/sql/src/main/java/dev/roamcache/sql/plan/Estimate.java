package dev.roamcache.sql.plan;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Relation;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A guess at what a node gives and costs, in rows read, from table sizes and indexes alone.
 *
 * @param rows for each run
 * @param each the cost of each run
 * @param setUp the cost of hashing it first
 */
record Estimate(double rows, double each, double setUp) {
  private static final double LOOKUP = 10;
  private static final double RANGE = 0.3;
  private static final double OTHER_TEST = 0.5;
  private static final double GENERATED = 20;

  static Estimate of(Rel rel, List<Expr> conditions) {
    if (rel instanceof Rel.Scan scan) {
      return scan(scan, conditions);
    }
    if (rel instanceof Rel.Filter filter) {
      return of(
          filter.input(),
          Stream.concat(filter.expressions().stream(), conditions.stream()).toList());
    }
    if (rel instanceof Rel.Project project) {
      return of(
          project.input(),
          conditions.stream()
              .map(
                  each ->
                      Objects.requireNonNullElse(
                          Planner.substituted(each, project.slots(), project.expressions()), each))
              .toList());
    }
    if (rel instanceof Rel.Use use && !use.query().isShared()) {
      return of(
          new Rel.Project(use.query().rows(), use.query().columns(), use.slots()), conditions);
    }
    if (rel instanceof Rel.Join join && join.kind() != From.Kind.FULL) {
      return join(join, conditions);
    }
    double all = size(rel);
    BitSet outputs = Reads.outputs(rel);
    boolean matched =
        conditions.stream()
            .map(each -> Comparison.of(each, outputs))
            .anyMatch(test -> test != null && test.operator() == Operator.EQ);
    double rows = matched ? Math.min(1, all) : all * Math.pow(OTHER_TEST, conditions.size());
    return new Estimate(rows, 1 + rows, all);
  }

  /** As if the join began with the side that its conditions narrow most. */
  private static Estimate join(Rel.Join join, List<Expr> conditions) {
    Estimate left = of(join.left(), on(join.left(), conditions));
    if (join.kind() == From.Kind.LEFT) {
      return left;
    }
    Estimate right = of(join.right(), on(join.right(), conditions));
    Estimate first = left.rows <= right.rows ? left : right;
    return new Estimate(
        first.rows * Math.cbrt(Math.max(1, Math.max(left.rows, right.rows))),
        first.each + first.rows * LOOKUP,
        first.setUp);
  }

  private static List<Expr> on(Rel rel, List<Expr> conditions) {
    BitSet outputs = Reads.outputs(rel);
    return conditions.stream().filter(each -> Reads.of(each).any(outputs)).toList();
  }

  private static double size(Rel rel) {
    if (rel instanceof Rel.Values values) {
      return values.rows().size();
    }
    if (rel instanceof Rel.Working
        || (rel instanceof Rel.Aggregate aggregate && aggregate.keys().isEmpty())) {
      return 1;
    }
    if (rel instanceof Rel.Use) {
      return GENERATED * GENERATED;
    }
    double input = rel.inputs().stream().mapToDouble(each -> of(each, List.of()).rows).sum();
    if (rel instanceof Rel.Limit limit) {
      return Math.min(
          input,
          limit.count() instanceof Expr.Constant count && count.value() instanceof Long most
              ? most
              : GENERATED);
    }
    return rel instanceof Rel.Generate
        ? GENERATED
        : rel instanceof Rel.Aggregate ? Math.max(1, input / 10) : input;
  }

  private static Estimate scan(Rel.Scan scan, List<Expr> conditions) {
    Relation relation = scan.table();
    double all = Math.max(1, relation.rows());
    BitSet outputs = Reads.outputs(scan);
    Map<String, Double> equal = new HashMap<>();
    double rows = all;
    double read = all;
    boolean hashed = false;
    for (Expr condition : conditions) {
      Comparison test = Comparison.of(condition, outputs);
      boolean listed =
          condition instanceof Expr.Apply in
              && (in.action() == Action.Basic.IN || in.action() instanceof Action.Quantify);
      String column =
          ScanPlanner.column(
              scan,
              test != null
                  ? test.own()
                  : listed ? ((Expr.Apply) condition).argument(0) : Expr.TRUE);
      double share = test != null && test.operator() != Operator.NE ? RANGE : OTHER_TEST;
      if (listed || (test != null && test.operator() == Operator.EQ)) {
        double values = listed ? ((Expr.Apply) condition).arguments().size() : 1;
        boolean joins = test != null && !Compiler.isClosed(test.other());
        share = Math.min(1, values * (joins ? Math.cbrt(all) : Math.sqrt(all)) / all);
        hashed |= joins;
        equal.put(String.valueOf(column), values);
      }
      rows *= share;
      read =
          share < OTHER_TEST && column != null && leads(relation, column)
              ? Math.min(read, all * share)
              : read;
    }
    for (List<String> unique : relation.uniques()) {
      if (equal.keySet().containsAll(unique)) {
        read =
            Math.min(
                read,
                unique.stream()
                    .mapToDouble(column -> equal.getOrDefault(column, 1.0))
                    .reduce(1, (a, b) -> a * b));
        rows = Math.min(rows, read);
      }
    }
    return read == all && hashed
        ? new Estimate(rows, 1 + rows, all)
        : new Estimate(rows, Math.min(all, LOOKUP) + read, 0);
  }

  private static boolean leads(Relation relation, String column) {
    return relation.table().key().indexOf(column) == 0
        || relation.indexes().stream().anyMatch(index -> index.columns().get(0).equals(column));
  }

  /** Whether an index can give a node's rows in an order that starts with this key. */
  static boolean givesOrder(Rel rel, Order key) {
    if (rel instanceof Rel.Scan scan) {
      String column = ScanPlanner.column(scan, key.value());
      return column != null && leads(scan.table(), column);
    }
    return (rel instanceof Rel.Filter || rel instanceof Rel.Project || rel instanceof Rel.Join)
        && givesOrder(rel.inputs().get(0), key);
  }
}

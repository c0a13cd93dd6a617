package dev.roamcache.sql.plan;

import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.run.AggregateStep;
import dev.roamcache.sql.run.CombineStep;
import dev.roamcache.sql.run.Demand;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Evaluators;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.FullJoinStep;
import dev.roamcache.sql.run.Gatherer;
import dev.roamcache.sql.run.HashStep;
import dev.roamcache.sql.run.Keys;
import dev.roamcache.sql.run.LimitStep;
import dev.roamcache.sql.run.Match;
import dev.roamcache.sql.run.Ordering;
import dev.roamcache.sql.run.Slots;
import dev.roamcache.sql.run.SortStep;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.run.Steps;
import dev.roamcache.sql.run.WindowStep;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Framed;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans the nodes that are no table, filter, projection or loop. */
final class WholePlanner {
  /** A recursion's number of rounds is unknown, and more than a few. */
  private static final int ROUNDS = 100;

  private final Compiler compiler;
  private final Planner planner;
  private final Setting setting;

  /** For an input all of whose rows are wanted. */
  private final Setting whole;

  WholePlanner(Compiler compiler, Setting setting) {
    this.compiler = compiler;
    this.setting = setting;
    planner = compiler.planner;
    whole = setting.wanting(null);
  }

  /** Whether a condition on a node's rows can be tested on its input's instead. */
  static boolean takes(Rel rel, Expr condition) {
    Reads reads = Reads.of(condition);
    BitSet others = Reads.outputs(rel);
    List<? extends Expr> same;
    if (rel instanceof Rel.Aggregate aggregate) {
      same =
          IntStream.range(0, aggregate.keys().size())
              .filter(key -> aggregate.sets().stream().allMatch(set -> set.contains(key)))
              .mapToObj(aggregate.keySlots()::get)
              .toList();
      if (same.isEmpty()
          || Planner.substituted(condition, aggregate.keySlots(), aggregate.keys()) == null) {
        return false;
      }
    } else if (rel instanceof Rel.Combine combine) {
      return combine.working() == null && !reads.subquery();
    } else if (rel instanceof Rel.Windowed windowed) {
      same = windowed.partition();
    } else if (rel instanceof Rel.Distinct distinct) {
      same = distinct.expressions();
    } else {
      return rel instanceof Rel.Sort;
    }
    same.stream()
        .filter(each -> each instanceof Expr.Slot)
        .forEach(slot -> others.clear(((Expr.Slot) slot).id()));
    return !reads.any(others);
  }

  Step plan(Rel rel, List<Expr> conditions) {
    if (rel instanceof Rel.Aggregate aggregate) {
      return aggregate(aggregate, substituted(conditions, aggregate.keySlots(), aggregate.keys()));
    }
    if (rel instanceof Rel.Combine combine) {
      return combine(combine, conditions);
    }
    if (rel instanceof Rel.Windowed windowed) {
      return window(windowed, conditions);
    }
    if (rel instanceof Rel.Distinct distinct) {
      Keys keys = compiler.keys(distinct.expressions(), Facts.NONE);

      return Steps.distinct(planner.plan(distinct.input(), conditions, setting), keys);
    }
    if (rel instanceof Rel.Sort sort) {
      return sort(sort, conditions, null);
    }
    if (rel instanceof Rel.Limit limit) {
      return limit(limit);
    }
    return rel instanceof Rel.Join join ? fullJoin(join) : leaf(rel);
  }

  private static List<Expr> substituted(
      List<Expr> conditions, List<Expr.Slot> slots, List<Expr> values) {
    return conditions.stream()
        .map(each -> Objects.requireNonNull(Planner.substituted(each, slots, values)))
        .toList();
  }

  private Step leaf(Rel rel) {
    if (rel instanceof Rel.Values values) {
      return Steps.values(
          values.rows().stream().map(row -> compiler.compile(row, setting.facts())).toList(),
          values.slots());
    }
    if (rel instanceof Rel.Working working) {
      return Steps.working(working.working(), new Slots(working.slots()));
    }
    List<Function<Frame, Iterator<?>>> calls = new ArrayList<>();
    for (Expr call : rel.expressions()) {
      calls.add(
          Evaluators.rows(
              (Expr.Apply) call,
              compiler.compile(((Expr.Apply) call).arguments(), setting.facts())));
    }
    return Steps.generate(calls, (Rel.Generate) rel);
  }

  private Step sort(Rel.Sort sort, List<Expr> conditions, @Nullable Demand demand) {
    Slots kept = compiler.live(sort);
    Ordering ordering = compiler.ordering(sort.order(), Facts.NONE);
    return new SortStep(
        planner.plan(sort.input(), conditions, setting.wanting(demand)), ordering, kept, demand);
  }

  private Step limit(Rel.Limit limit) {
    Evaluator offset = compiler.compile(limit.offset(), setting.facts());
    Evaluator count = compiler.compile(limit.count(), setting.facts());
    Ordering ties = compiler.ordering(limit.ties(), Facts.NONE);
    Demand demand =
        new Demand(
            limit.input() instanceof Rel.Sort sort ? sort.order() : List.of(), compiler.cell());
    Step input =
        limit.input() instanceof Rel.Sort sort
            ? sort(sort, List.of(), demand)
            : planner.plan(limit.input(), List.of(), setting.wanting(demand));
    return new LimitStep(input, offset, count, ties, demand);
  }

  private Step aggregate(Rel.Aggregate aggregate, List<Expr> conditions) {
    Facts facts = Planner.facts(aggregate.expressions(), setting, aggregate.input(), conditions);
    List<Gathering> used =
        aggregate.calls().stream().filter(call -> compiler.isUsed(call.slot())).toList();
    List<Gatherer> calls = used.stream().map(call -> compiler.gatherer(call, facts)).toList();
    Keys keys = compiler.keys(aggregate.keys(), facts);
    Rel input =
        aggregate.keys().isEmpty() && used.size() == 1
            ? extreme(used.get(0), aggregate.input())
            : aggregate.input();
    return new AggregateStep(
        planner.plan(input, conditions, whole),
        aggregate,
        keys,
        calls,
        new Slots(aggregate.carried()));
  }

  /**
   * A column's least or greatest value is in the first row by that column, which an index finds.
   */
  private static Rel extreme(Gathering call, Rel input) {
    String name = call.signature().name();
    if (!(name.equals("min") || name.equals("max"))
        || !call.filter().equals(Expr.TRUE)
        || !(call.arguments().get(0).bare() instanceof Expr.Slot slot)
        || !((input instanceof Rel.Filter filter ? filter.input() : input) instanceof Rel.Scan)) {
      return input;
    }
    Rel present =
        new Rel.Filter(
            input, List.of(Expr.test(Action.Basic.NOT, Expr.test(Action.Basic.IS_NULL, slot))));
    Order order = new Order(call.arguments().get(0), name.equals("max"), name.equals("max"));
    return new Rel.Limit(
        new Rel.Sort(present, List.of(order)),
        new Expr.Constant(Type.INT8, null),
        new Expr.Constant(Type.INT8, 1L),
        List.of());
  }

  private Step window(Rel.Windowed window, List<Expr> conditions) {
    Facts facts = Planner.facts(window.expressions(), setting, window.input(), conditions);
    List<WindowStep.Call> calls =
        window.calls().stream()
            .filter(call -> compiler.isUsed(call.call().slot()))
            .map(
                call ->
                    new WindowStep.Call(
                        compiler.gatherer(call.call(), facts),
                        call,
                        edge(call.start()),
                        edge(call.end())))
            .toList();
    if (calls.isEmpty()) {
      return planner.plan(window.input(), conditions, whole);
    }
    Slots kept = compiler.live(window.input());
    List<Order> order =
        Stream.concat(
                window.partition().stream().map(key -> new Order(key, false, false)),
                window.order().stream())
            .toList();
    Ordering ordering = compiler.ordering(order, facts);
    return new WindowStep(
        planner.plan(window.input(), conditions, whole),
        ordering,
        window.partition().size(),
        calls,
        kept);
  }

  private WindowStep.Edge edge(Framed.Edge edge) {
    return new WindowStep.Edge(
        edge.offset() == null ? null : compiler.compile(edge.offset()),
        compiler.compile(edge.span(), Facts.NONE),
        Form.of(edge.span().isEmpty() ? Type.INT8 : edge.span().get(0).type()));
  }

  private Step combine(Rel.Combine combine, List<Expr> conditions) {
    boolean plain =
        combine.all() && combine.operator() == Query.SetOperator.UNION && combine.working() == null;
    List<Expr.Slot> filled =
        combine.slots().stream().filter(slot -> !plain || compiler.isUsed(slot)).toList();
    Setting repeated =
        combine.working() == null
            ? whole
            : new Setting(setting.facts(), setting.loops() * ROUNDS, null);
    return new CombineStep(
        combine,
        side(combine, combine.left(), filled, conditions, whole),
        side(combine, combine.right(), filled, conditions, repeated),
        filled);
  }

  private CombineStep.Side side(
      Rel.Combine combine,
      Rel.Side side,
      List<Expr.Slot> filled,
      List<Expr> conditions,
      Setting own) {
    List<Evaluator> columns =
        compiler.compile(
            filled.stream().map(slot -> side.columns().get(combine.slots().indexOf(slot))).toList(),
            Facts.NONE);
    return new CombineStep.Side(
        planner.plan(side.rows(), substituted(conditions, combine.slots(), side.columns()), own),
        columns);
  }

  private Step fullJoin(Rel.Join join) {
    List<Evaluator> tests = compiler.compile(join.expressions(), Facts.NONE);
    BitSet outputs = Reads.outputs(join.right());
    Match match = compiler.match(join.expressions(), outputs);
    Slots leftSlots = compiler.live(join.left());
    Slots rightSlots = compiler.live(join.right());
    Step right = planner.plan(join.right(), List.of(), whole);
    HashStep hashed =
        new HashStep(
            right, rightSlots, new Slots(Reads.of(join.right()).slots()), match, compiler.cell());
    return new FullJoinStep(planner.plan(join.left(), List.of(), whole), leftSlots, hashed, tests);
  }
}

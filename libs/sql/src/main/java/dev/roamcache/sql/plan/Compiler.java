package dev.roamcache.sql.plan;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Evaluators;
import dev.roamcache.sql.run.Gatherer;
import dev.roamcache.sql.run.Keys;
import dev.roamcache.sql.run.Match;
import dev.roamcache.sql.run.Ordering;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.run.Slots;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes expressions ready to run, and notes the slots that they read.
 *
 * <p>A plan is compiled from the top down, and each join from right to left. So by the time that a
 * node is reached, all that can read its slots has been compiled, and it fills only those.
 */
public final class Compiler {
  private static final Set<Action> GUARDS =
      Set.of(
          Action.Basic.CASE,
          Action.Basic.SWITCH,
          Action.Basic.COALESCE,
          Action.Basic.AND,
          Action.Basic.OR);

  final Planner planner = new Planner(this);
  final List<Site> sites = new ArrayList<>();
  final List<Step> subqueries = new ArrayList<>();

  /** As PostgreSQL folds constants, these are worked out, and may fail, though no row asks. */
  final List<Evaluator> constants = new ArrayList<>();

  /** A condition's subquery serves as a look-up, as a hash key and in the test itself. */
  private final Map<Expr.Subquery, Evaluator> planned = new IdentityHashMap<>();

  private final BitSet used = new BitSet();
  private final BitSet decisive = new BitSet();
  private Rel.@Nullable Scan target;
  private boolean incidental;
  private boolean guarded;
  private boolean sharing;
  private boolean clocked;
  private int slots;
  private int cells;

  public Compiler(int slots) {
    this.slots = slots;
  }

  /** A frame for what has been compiled so far. */
  public Shape shape() {
    return new Shape(slots, cells, List.copyOf(constants), clocked);
  }

  Expr.Slot slot(Type type) {
    return new Expr.Slot(slots++, type);
  }

  int cell() {
    return cells++;
  }

  boolean isUsed(Expr.Slot slot) {
    return used.get(slot.id());
  }

  boolean isDecisive(Expr.Slot slot) {
    return decisive.get(slot.id());
  }

  void writes(Rel.Scan table) {
    target = table;
  }

  /**
   * Puts the table that a write changes last in a join. Its rows are then looked up, and only those
   * count as read.
   */
  void readLast(List<Rel> members) {
    Rel.Scan last = target;
    if (last != null
        && members.stream().noneMatch(member -> Reads.of(member).any(Reads.outputs(last)))
        && members.removeIf(member -> member == last)) {
      members.add(last);
    }
  }

  /** The slots of a node that are read above it. */
  Slots live(Rel rel) {
    BitSet live = Reads.outputs(rel);
    live.and(used);
    return new Slots(live);
  }

  /** Compiles what a write reads without depending on it, such as RETURNING. */
  <T> T incidentally(Supplier<T> work) {
    incidental = true;
    T compiled = work.get();
    incidental = false;
    return compiled;
  }

  public Evaluator compile(Expr expression) {
    return compile(expression, Facts.NONE);
  }

  List<Evaluator> compile(List<? extends Expr> expressions, Facts facts) {
    return expressions.stream().map(each -> compile(each, facts)).toList();
  }

  /** Compiles conditions that share their subqueries' plans with each other, and with no others. */
  <T> T together(Supplier<T> work) {
    Map<Expr.Subquery, Evaluator> before = new IdentityHashMap<>(planned);
    boolean was = sharing;
    planned.clear();
    sharing = true;
    T compiled = work.get();
    sharing = was;
    planned.clear();
    planned.putAll(before);
    return compiled;
  }

  /** {@code facts} hold wherever the expression matters, and may narrow its subqueries. */
  Evaluator compile(Expr expression, Facts facts) {
    if (expression instanceof Expr.Constant constant) {
      Object value = constant.value();
      return frame -> value;
    }
    if (expression instanceof Expr.Parameter parameter) {
      return frame -> frame.parameter(parameter.index());
    }
    if (expression instanceof Expr.Slot slot) {
      int id = slot.id();
      used.set(id);
      if (!incidental) {
        decisive.set(id);
      }
      return frame -> frame.slots[id];
    }
    if (expression instanceof Expr.Subquery subquery) {
      Evaluator known = sharing ? planned.get(subquery) : null;
      Evaluator compiled =
          known == null ? new SubqueryPlanner(this, subquery, facts).plan() : known;
      planned.put(subquery, compiled);
      return compiled;
    }
    Expr.Apply apply = (Expr.Apply) expression;
    if (!isClosed(apply)) {
      return apply(apply, facts);
    }
    Evaluator once = Evaluator.once(guarding(true, () -> apply(apply, facts)), cell());
    if (!guarded) {
      constants.add(once);
    }
    return once;
  }

  /** As {@link Reads#closed}, but quick to say no. */
  static boolean isClosed(Expr expression) {
    if (expression instanceof Expr.Apply apply) {
      return !(apply.action() instanceof Action.Call call
              && call.signature().steadiness() == Signature.Steadiness.NEVER)
          && apply.arguments().stream().allMatch(Compiler::isClosed);
    }
    return expression instanceof Expr.Constant || expression instanceof Expr.Parameter;
  }

  private Evaluator guarding(boolean guards, Supplier<Evaluator> work) {
    boolean was = guarded;
    guarded |= guards;
    Evaluator compiled = work.get();
    guarded = was;
    return compiled;
  }

  private Evaluator apply(Expr.Apply apply, Facts facts) {
    clocked |=
        apply.action() instanceof Action.Call call
            && call.signature().steadiness() == Signature.Steadiness.STATEMENT;
    List<Expr> arguments = apply.arguments();
    if (apply.action() == Action.Basic.IN
        && arguments.stream().skip(1).allMatch(Compiler::isClosed)) {
      Form form = Form.of(arguments.get(0).type());
      List<Evaluator> items = compile(arguments.subList(1, arguments.size()), facts);
      return Evaluators.in(
          compile(arguments.get(0), facts),
          form,
          Evaluator.once(frame -> Evaluators.members(items, form, frame), cell()));
    }
    List<Evaluator> parts = new ArrayList<>();
    boolean guards = false;
    for (Expr argument : arguments) {
      parts.add(guarding(guards, () -> compile(argument, facts)));
      guards |= GUARDS.contains(apply.action()) && isClosed(argument);
    }
    return Evaluators.of(apply, parts);
  }

  Keys keys(List<? extends Expr> values, Facts facts) {
    return new Keys(
        compile(values, facts), values.stream().map(value -> Form.of(value.type())).toList());
  }

  Ordering ordering(List<Order> order, Facts facts) {
    Keys keys = keys(order.stream().map(Order::value).toList(), facts);
    return new Ordering(keys.values(), keys.forms(), order);
  }

  Gatherer gatherer(Gathering call, Facts facts) {
    // PostgreSQL finds the distinct values by sorting, and an array or a list of them shows that.
    List<Order> order = new ArrayList<>(call.order());
    if (call.distinct() && !call.signature().name().equals("count")) {
      call.arguments().forEach(argument -> order.add(new Order(argument, false, false)));
    }
    return new Gatherer(
        call,
        new Arguments.Site(call.arguments().stream().map(Expr::type).toList(), call.slot().type()),
        keys(call.arguments(), facts),
        ordering(order, facts),
        call.filter().equals(Expr.TRUE) ? null : compile(call.filter(), facts));
  }

  /** The equalities among some conditions by which the rows of a node can be hashed. */
  Match match(List<Expr> conditions, BitSet outputs) {
    List<Expr> own = new ArrayList<>();
    List<Expr> wanted = new ArrayList<>();
    for (Expr condition : conditions) {
      Comparison test = Comparison.of(condition, outputs);
      if (test != null
          && test.operator() == Operator.EQ
          && !isClosed(test.other())
          && Reads.of(test.own()).only(outputs)) {
        own.add(test.own());
        wanted.add(test.other());
      }
    }
    return new Match(keys(own, Facts.NONE), keys(wanted, Facts.NONE));
  }
}

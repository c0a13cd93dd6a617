package dev.roamcache.sql.plan;

import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Slots;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.run.Steps;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** Plans inner and left joins as loops, whose inner sides use an index or a hash table. */
final class JoinPlanner {
  private final Compiler compiler;
  private final List<Rel> members = new ArrayList<>();
  private final List<Expr> conditions = new ArrayList<>();

  JoinPlanner(Compiler compiler) {
    this.compiler = compiler;
  }

  Step plan(Rel.Join join, List<Expr> given, Setting setting) {
    if (join.kind() == From.Kind.LEFT && !dropsPadding(given, join)) {
      return left(join, setting.facts().widen(given, join), setting);
    }
    conditions.addAll(given);
    gather(new Rel.Join(From.Kind.INNER, join.left(), join.right(), join.expressions()));
    compiler.readLast(members);
    Rel all =
        members.stream()
            .reduce((a, b) -> new Rel.Join(From.Kind.INNER, a, b, List.of()))
            .orElseThrow();
    List<Expr> widened = setting.facts().widen(conditions, all);
    Facts facts = setting.facts().of(all).given(widened);
    List<JoinOrder.Stage> stages = new JoinOrder(members, widened, setting.demand()).best();
    Step joined = null;
    BitSet later = new BitSet();
    for (int i = stages.size() - 1; i >= 0; i--) {
      JoinOrder.Stage stage = stages.get(i);
      later.or(Reads.outputs(stage.member()));
      double loops = i == 0 ? setting.loops() : Math.max(2, setting.loops() * stage.loops());
      Step step =
          compiler.planner.plan(
              stage.member(),
              stage.conditions(),
              new Setting(facts.without(later), loops, i == 0 ? setting.demand() : null));
      joined = joined == null ? step : Steps.join(step, joined, null);
    }
    return Objects.requireNonNull(joined);
  }

  private void gather(Rel rel) {
    if (rel instanceof Rel.Join join
        && (join.kind() == From.Kind.INNER
            || (join.kind() == From.Kind.LEFT && dropsPadding(conditions, join)))) {
      conditions.addAll(0, join.expressions());
      join.inputs().forEach(this::gather);
    } else {
      members.add(rel);
    }
  }

  /** Whether one of the conditions fails for every row that a left join pads with NULL. */
  private static boolean dropsPadding(List<Expr> conditions, Rel.Join join) {
    BitSet right = Reads.outputs(join.right());
    return conditions.stream()
        .anyMatch(
            condition ->
                isNullWith(condition, right)
                    || (condition instanceof Expr.Apply not
                        && not.action() == Action.Basic.NOT
                        && not.argument(0) instanceof Expr.Apply test
                        && test.action() == Action.Basic.IS_NULL
                        && isNullWith(test.argument(0), right)));
  }

  private static boolean isNullWith(Expr value, BitSet slots) {
    if (!(value instanceof Expr.Apply apply)) {
      return value instanceof Expr.Slot slot && slots.get(slot.id());
    }
    Action action = apply.action();
    if (action == Action.Basic.IN || action == Action.Basic.NOT) {
      return isNullWith(apply.argument(0), slots);
    }
    boolean strict =
        action instanceof Action.Compare
            || action instanceof Action.Cast
            || (action instanceof Action.Call call && call.signature().strict());
    return strict && apply.arguments().stream().anyMatch(argument -> isNullWith(argument, slots));
  }

  private Step left(Rel.Join join, List<Expr> given, Setting setting) {
    BitSet right = Reads.outputs(join.right());
    List<Expr> above = given.stream().filter(each -> Reads.of(each).any(right)).toList();
    List<Expr> before = Planner.without(given, above);
    List<Evaluator> tests = compiler.compile(above, Planner.facts(above, setting, join, given));
    Slots padded = compiler.live(join.right());
    double loops = Math.max(2, setting.loops() * Estimate.of(join.left(), before).rows());
    Step inner =
        compiler.planner.plan(
            join.right(),
            join.expressions(),
            new Setting(setting.facts().of(join.left()).given(before), loops, null));
    return Steps.filter(
        Steps.join(compiler.planner.plan(join.left(), before, setting), inner, padded), tests);
  }
}

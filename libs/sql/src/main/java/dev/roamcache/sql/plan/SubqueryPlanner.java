package dev.roamcache.sql.plan;

import dev.roamcache.sql.run.Demand;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.HashStep;
import dev.roamcache.sql.run.Match;
import dev.roamcache.sql.run.Slots;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.run.Steps;
import dev.roamcache.sql.run.Subqueries;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import java.util.List;

/** Plans a subquery in an expression. */
final class SubqueryPlanner {
  /** How often a correlated subquery is taken to run. */
  private static final int LOOPS = 1000;

  private final Compiler compiler;
  private final Expr.Subquery subquery;
  private final Facts facts;
  private final Rel rows;

  SubqueryPlanner(Compiler compiler, Expr.Subquery subquery, Facts facts) {
    this.compiler = compiler;
    this.subquery = subquery;
    this.facts = facts;
    rows = subquery.rows();
  }

  Evaluator plan() {
    Evaluator value = compiler.compile(subquery.value(), facts);
    boolean correlated = !Reads.of(rows).slots().isEmpty();
    if (subquery.kind() == Expr.Subquery.Kind.ANY && !correlated) {
      return kept(value);
    }
    Demand demand =
        subquery.kind() == Expr.Subquery.Kind.EXISTS
            ? new Demand(List.of(), compiler.cell())
            : null;
    Step step =
        compiler.planner.plan(rows, List.of(), new Setting(facts, correlated ? LOOPS : 1, demand));
    compiler.subqueries.add(Steps.titled(correlated ? "Subquery for each row" : "Subquery", step));
    Evaluator direct = Subqueries.of(subquery.kind(), step, value);
    Reads reads = Reads.of(subquery);
    return reads.random() && correlated
        ? direct
        : Subqueries.remembering(direct, new Slots(reads.slots()), compiler.cell());
  }

  /** ANY over rows that never change, which are read once, and hashed if the test is IN. */
  private Evaluator kept(Evaluator test) {
    List<Expr> parts = subquery.value().conjuncts();
    Match match = compiler.match(parts, Reads.outputs(rows));
    boolean hashed = !match.isEmpty() && match.own().values().size() == parts.size();
    Slots live = compiler.live(rows);
    HashStep step =
        new HashStep(
            compiler.planner.plan(rows, List.of(), Setting.ONCE),
            live,
            new Slots(List.of()),
            hashed ? match : Match.NONE,
            compiler.cell());
    compiler.subqueries.add(Steps.titled("Subquery", step));
    return hashed ? Subqueries.in(step, test) : Subqueries.of(subquery.kind(), step, test);
  }
}

package dev.roamcache.sql.plan;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.parser.Depth;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.run.Weights;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A statement made ready to run, any number of times.
 *
 * @param sites the places where it reads tables, in the order in which it names them
 * @param columns those of its answer; for a write, of RETURNING
 */
public record Plan(
    Shape shape,
    List<Site> sites,
    Step root,
    List<Step> subqueries,
    List<Named> columns,
    List<Evaluator> outputs,
    @Nullable WritePlan write) {

  public static Plan of(Statement statement, int slots) {
    return Depth.guarding(() -> plan(statement, new Compiler(slots)));
  }

  private static Plan plan(Statement statement, Compiler compiler) {
    List<Expr> shown = statement.columns().stream().map(Named::value).toList();
    Supplier<List<Evaluator>> answer = () -> compiler.compile(shown, Facts.NONE);
    List<Evaluator> outputs =
        statement instanceof Statement.Write ? compiler.incidentally(answer) : answer.get();
    WritePlan write =
        statement instanceof Statement.Write written
            ? new WritePlan(written, compiler, outputs)
            : null;
    Step root = compiler.planner.plan(statement.rows(), List.of(), Setting.ONCE);
    List<Site> sites = new ArrayList<>(compiler.sites);
    Collections.reverse(sites);
    return new Plan(
        compiler.shape(), sites, root, compiler.subqueries, statement.columns(), outputs, write);
  }

  /** Does work that runs a plan, and reports a heap or a stack that gives out as a limit. */
  public static <T> T guarding(Supplier<T> work) {
    try {
      return Depth.guarding(work);
    } catch (OutOfMemoryError e) {
      throw ErrorCode.LIMIT.because("the statement needs more memory than the application has");
    }
  }

  /** A query's rows, once each site has its source. */
  public List<@Nullable Object[]> rows(Frame frame) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    frame.check();
    root.run(
        frame,
        () -> {
          @Nullable Object[] row = Evaluator.values(outputs, frame);
          frame.hold(Weights.of(row));
          return rows.add(row);
        });
    return rows;
  }

  public List<String> explain(Frame frame) {
    List<String> lines = new ArrayList<>();
    if (write != null) {
      lines.add(write.label());
    }
    root.explain(frame, write == null ? "" : "  ", lines);
    subqueries.forEach(each -> each.explain(frame, "", lines));
    return lines;
  }
}

package dev.roamcache.sql.run;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Form;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** UNION, INTERSECT and EXCEPT, and the union that feeds itself. */
public final class CombineStep extends Step {
  /** One side's rows, and the values that it gives for the slots. */
  public record Side(Step rows, List<Evaluator> columns) {
    boolean each(Frame frame, java.util.function.Predicate<@Nullable Object[]> reader) {
      return rows.run(frame, () -> reader.test(Evaluator.values(columns, frame)));
    }
  }

  private final Rel.Combine written;
  private final Side left;
  private final Side right;
  private final Slots slots;
  private final Keys keys;

  public CombineStep(Rel.Combine written, Side left, Side right, List<Expr.Slot> filled) {
    super(
        (written.working() == null ? "" : "Recursive ")
            + written.operator()
            + (written.all() ? " ALL" : ""),
        left.rows(),
        right.rows());
    this.written = written;
    this.left = left;
    this.right = right;
    slots = new Slots(filled);
    keys = new Keys(List.of(), filled.stream().map(slot -> Form.of(slot.type())).toList());
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    java.util.function.Predicate<@Nullable Object[]> give =
        row -> {
          slots.restore(frame, row);
          return reader.take();
        };
    try (Frame.Account account = frame.account()) {
      Set<@Nullable Object> seen = new HashSet<>();
      java.util.function.Predicate<@Nullable Object[]> isNew =
          row -> written.all() || Steps.isNew(seen, keys.of(row), account);
      if (written.working() != null) {
        return recurse(frame, written.working(), isNew, give);
      }
      if (written.operator() == Query.SetOperator.UNION) {
        java.util.function.Predicate<@Nullable Object[]> once =
            row -> !isNew.test(row) || give.test(row);
        return left.each(frame, once) && right.each(frame, once);
      }
      Map<@Nullable Object, long[]> counts = count(frame, account);
      boolean intersects = written.operator() == Query.SetOperator.INTERSECT;
      return left.each(
          frame,
          row ->
              claims(counts.get(keys.of(row))) != intersects || !isNew.test(row) || give.test(row));
    }
  }

  private Map<@Nullable Object, long[]> count(Frame frame, Context account) {
    Map<@Nullable Object, long[]> counts = new HashMap<>();
    right.each(
        frame,
        row -> {
          if (counts.computeIfAbsent(keys.of(row), key -> new long[1])[0]++ == 0) {
            account.hold(Weights.ENTRY + Weights.of(row));
          }
          return true;
        });
    return counts;
  }

  /** Whether the right side has a row for this one. With ALL, each of its rows serves once. */
  private boolean claims(long @Nullable [] count) {
    return count != null && (!written.all() || count[0]-- > 0);
  }

  private boolean recurse(
      Frame frame,
      Expr.Slot working,
      java.util.function.Predicate<@Nullable Object[]> isNew,
      java.util.function.Predicate<@Nullable Object[]> give) {
    List<@Nullable Object[]> added = new ArrayList<>();
    try (Frame.Account even = frame.account();
        Frame.Account odd = frame.account()) {
      for (long round = 0; round == 0 || !added.isEmpty(); round++) {
        frame.slots[working.id()] = added.toArray();
        added.clear();
        Frame.Account account = round % 2 == 0 ? even : odd;
        account.close();
        boolean more =
            (round == 0 ? left : right)
                .each(
                    frame,
                    row -> {
                      if (!isNew.test(row)) {
                        return true;
                      }
                      account.hold(Weights.of(row));
                      return added.add(row) && give.test(row);
                    });
        if (!more) {
          return false;
        }
      }
      return true;
    }
  }
}

package dev.roamcache.sql.run;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** FULL JOIN. */
public final class FullJoinStep extends Step {
  private final Step left;
  private final Slots leftSlots;
  private final HashStep right;
  private final Evaluator[] conditions;

  public FullJoinStep(Step left, Slots leftSlots, HashStep right, List<Evaluator> conditions) {
    super("Full join", left, right);
    this.left = left;
    this.leftSlots = leftSlots;
    this.right = right;
    this.conditions = conditions.toArray(new Evaluator[0]);
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    HashedRows rows = right.rows(frame);
    Set<@Nullable Object[]> matched = Collections.newSetFromMap(new IdentityHashMap<>());
    if (!left.run(frame, () -> pair(frame, rows, matched, reader))) {
      return false;
    }
    leftSlots.clear(frame);
    return rows.give(rows.all().stream().filter(row -> !matched.contains(row)).toList(), reader);
  }

  private boolean pair(
      Frame frame, HashedRows rows, Set<@Nullable Object[]> matched, Reader reader) {
    boolean any = false;
    for (@Nullable Object[] row : rows.matching(right.match().wanted())) {
      right.slots().restore(frame, row);
      frame.work(1);
      if (Steps.allHold(conditions, frame)) {
        any = true;
        matched.add(row);
        if (!reader.take()) {
          return false;
        }
      }
    }
    right.slots().clear(frame);
    return any || reader.take();
  }
}

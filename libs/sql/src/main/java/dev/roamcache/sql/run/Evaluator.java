package dev.roamcache.sql.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression made ready to run. */
@FunctionalInterface
public interface Evaluator {
  @Nullable Object value(Frame frame);

  default boolean holds(Frame frame) {
    return Boolean.TRUE.equals(value(frame));
  }

  static @Nullable Object[] values(List<Evaluator> evaluators, Frame frame) {
    @Nullable Object[] values = new Object[evaluators.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = evaluators.get(i).value(frame);
    }
    return values;
  }

  /** Works an expression out at most once in a run. */
  static Evaluator once(Evaluator evaluator, int cell) {
    return frame -> {
      @Nullable Object[] known = (Object[]) frame.cells[cell];
      if (known == null) {
        known = new Object[] {evaluator.value(frame)};
        frame.cells[cell] = known;
      }
      return known[0];
    };
  }
}

package dev.roamcache.sql.run;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a subquery into a value. */
public final class Subqueries {
  private static final long MOST_REMEMBERED_BYTES = 1 << 20;

  private Subqueries() {}

  public static Evaluator of(Expr.Subquery.Kind kind, Step rows, Evaluator value) {
    return switch (kind) {
      case EXISTS -> frame -> !rows.run(frame, () -> false);
      case ANY -> frame -> any(reader -> rows.run(frame, reader), value, frame);
      case VALUE -> frame -> only(rows, value, frame);
      case ARRAY -> frame -> array(rows, value, frame);
    };
  }

  private static @Nullable Object only(Step rows, Evaluator value, Frame frame) {
    List<@Nullable Object> found = new ArrayList<>(1);
    rows.run(
        frame,
        () -> {
          if (!found.isEmpty()) {
            throw ErrorCode.INVALID.because(
                "a subquery that stands for one value gave more than one row");
          }
          return found.add(value.value(frame));
        });
    return found.isEmpty() ? null : found.get(0);
  }

  private static SqlArray array(Step rows, Evaluator value, Frame frame) {
    List<@Nullable Object> items = new ArrayList<>();
    try (Frame.Account account = frame.account()) {
      rows.run(
          frame,
          () -> {
            Object item = value.value(frame);
            account.hold(Long.BYTES + Weights.of(item));
            return items.add(item);
          });
    }
    return SqlArray.of(items);
  }

  private static @Nullable Boolean any(
      java.util.function.Predicate<Step.Reader> rows, Evaluator test, Frame frame) {
    boolean[] unknown = {false};
    boolean none =
        rows.test(
            () -> {
              Object result = test.value(frame);
              unknown[0] |= result == null;
              return !Boolean.TRUE.equals(result);
            });
    return none && unknown[0] ? null : Boolean.valueOf(!none);
  }

  /** IN, where the test is nothing but the equalities by which the rows are hashed. */
  public static Evaluator in(HashStep hashed, Evaluator test) {
    return frame -> {
      HashedRows rows = hashed.rows(frame);
      if (!rows.matching(hashed.match().wanted()).isEmpty()) {
        return true;
      }
      // No row is equal. One with a NULL on either side may leave that open.
      boolean whole = rows.all().isEmpty() || hashed.match().wanted().matching(frame) != null;
      return rows.give(whole ? rows.keyless() : rows.all(), () -> test.value(frame) != null)
          ? Boolean.FALSE
          : null;
    };
  }

  /** Remembers a subquery's value for the values that it reads from outside. */
  public static Evaluator remembering(Evaluator subquery, Slots outside, int cell) {
    if (outside.count() == 0) {
      return Evaluator.once(subquery, cell);
    }
    return frame -> {
      Memory memory = frame.cell(cell, Memory::new);
      List<@Nullable Object> key = Arrays.asList(outside.save(frame));
      Object known = memory.values.get(key);
      if (known != null || memory.values.containsKey(key)) {
        return known;
      }
      Object value = subquery.value(frame);
      memory.bytes += Weights.ENTRY + Weights.of(key) + Weights.of(value);
      if (memory.bytes > MOST_REMEMBERED_BYTES) {
        memory.values.clear();
        memory.bytes = 0;
      } else {
        memory.values.put(key, value);
      }
      return value;
    };
  }

  private static final class Memory {
    final Map<List<@Nullable Object>, @Nullable Object> values = new HashMap<>();
    long bytes;
  }
}

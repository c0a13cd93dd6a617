package dev.roamcache.sql.run;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Rel;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The steps that take each row as it comes. */
public final class Steps {
  private Steps() {}

  public static Step filter(Step input, List<Evaluator> conditions) {
    Evaluator[] tests = conditions.toArray(new Evaluator[0]);
    return tests.length == 0
        ? input
        : new Step("Filter", input) {
          @Override
          public boolean run(Frame frame, Reader reader) {
            return input.run(frame, () -> !allHold(tests, frame) || reader.take());
          }
        };
  }

  static boolean allHold(Evaluator[] tests, Frame frame) {
    for (Evaluator test : tests) {
      if (!test.holds(frame)) {
        return false;
      }
    }
    return true;
  }

  public static Step project(Step input, List<Evaluator> values, List<Expr.Slot> slots) {
    return values.isEmpty()
        ? input
        : new Step(null, input) {
          @Override
          public boolean run(Frame frame, Reader reader) {
            return input.run(frame, () -> fill(frame, values, slots) && reader.take());
          }
        };
  }

  private static boolean fill(Frame frame, List<Evaluator> values, List<Expr.Slot> slots) {
    for (int i = 0; i < values.size(); i++) {
      frame.slots[slots.get(i).id()] = values.get(i).value(frame);
    }
    return true;
  }

  public static Step values(List<List<Evaluator>> rows, List<Expr.Slot> slots) {
    return new Step("Values") {
      @Override
      public boolean run(Frame frame, Reader reader) {
        for (List<Evaluator> row : rows) {
          frame.work(1);
          if (!fill(frame, row, slots) || !reader.take()) {
            return false;
          }
        }
        return true;
      }
    };
  }

  /** The rows of functions side by side, with NULL for those that have ended. */
  public static Step generate(List<Function<Frame, Iterator<?>>> calls, Rel.Generate written) {
    List<Slots> columns = written.columns().stream().map(Slots::new).toList();
    Expr.Slot ordinality = written.ordinality();
    return new Step("Function") {
      @Override
      public boolean run(Frame frame, Reader reader) {
        List<Iterator<?>> sources =
            calls.stream().<Iterator<?>>map(call -> call.apply(frame)).toList();
        for (long number = 1; ; number++) {
          boolean any = false;
          for (int i = 0; i < sources.size(); i++) {
            boolean more = sources.get(i).hasNext();
            put(frame, columns.get(i), more ? sources.get(i).next() : null);
            any |= more;
          }
          if (ordinality != null) {
            frame.slots[ordinality.id()] = number;
          }
          frame.work(1);
          if (!any || !reader.take()) {
            return !any;
          }
        }
      }
    };
  }

  private static void put(Frame frame, Slots slots, @Nullable Object value) {
    if (value == null) {
      slots.clear(frame);
    } else {
      slots.restore(frame, slots.count() == 1 ? new Object[] {value} : ((List<?>) value).toArray());
    }
  }

  /** Runs the right side for each row of the left. {@code padded} is null for an inner join. */
  public static Step join(Step left, Step right, @Nullable Slots padded) {
    return new Step(padded == null ? "Join" : "Left join", left, right) {
      @Override
      public boolean run(Frame frame, Reader reader) {
        if (padded == null) {
          return left.run(frame, () -> right.run(frame, reader));
        }
        boolean[] matched = {false};
        Reader noting =
            () -> {
              matched[0] = true;
              return reader.take();
            };
        return left.run(
            frame,
            () -> {
              matched[0] = false;
              boolean more = right.run(frame, noting);
              if (matched[0]) {
                return more;
              }
              padded.clear(frame);
              return reader.take();
            });
      }
    };
  }

  public static Step distinct(Step input, Keys keys) {
    return new Step("Distinct", input) {
      @Override
      public boolean run(Frame frame, Reader reader) {
        Set<@Nullable Object> seen = new HashSet<>();
        try (Frame.Account account = frame.account()) {
          return input.run(frame, () -> !isNew(seen, keys.of(frame), account) || reader.take());
        }
      }
    };
  }

  static boolean isNew(Set<@Nullable Object> seen, @Nullable Object key, Context account) {
    boolean added = seen.add(key);
    account.hold(added ? Weights.ENTRY + Weights.of(key) : 0);
    return added;
  }

  /** Gives the rows in a slot of the frame. */
  public static Step working(Expr.Slot working, Slots slots) {
    return listing(
        "Last round",
        frame -> Arrays.asList((Object[]) Objects.requireNonNull(frame.slots[working.id()])),
        slots);
  }

  /** Gives the rows of an entry of WITH, in the slots of one of its uses. */
  public static Step reading(String name, HashStep rows, Slots slots) {
    return listing("Read " + name, frame -> rows.rows(frame).all(), slots);
  }

  private static Step listing(String label, Function<Frame, List<?>> rows, Slots slots) {
    return new Step(label) {
      @Override
      public boolean run(Frame frame, Reader reader) {
        for (Object row : rows.apply(frame)) {
          slots.restore(frame, (Object[]) row);
          frame.work(1);
          if (!reader.take()) {
            return false;
          }
        }
        return true;
      }
    };
  }

  /** Says in EXPLAIN what a step is for. */
  public static Step titled(String title, Step input) {
    return new Step(title, input) {
      @Override
      public boolean run(Frame frame, Reader reader) {
        return input.run(frame, reader);
      }
    };
  }
}

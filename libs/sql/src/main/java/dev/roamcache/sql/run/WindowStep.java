package dev.roamcache.sql.run;

import dev.roamcache.sql.tree.Framed;
import dev.roamcache.sql.type.Form;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts rows into partitions, and works out window functions over each. */
public final class WindowStep extends Step {
  /** A call with its frame, made ready to run. */
  public record Call(Gatherer function, Framed frame, Edge start, Edge end) {}

  /** As {@link Framed.Edge}; {@code span} orders the key and the moved key. */
  public record Edge(@Nullable Evaluator offset, List<Evaluator> span, Form form) {}

  /** A row with its sort keys, and a place for each call's value. */
  record Line(@Nullable Object[] keys, @Nullable Object[] values, @Nullable Object[] results) {}

  private final Step input;
  private final Ordering ordering;
  private final int partitionKeys;
  private final List<Call> calls;
  private final Slots kept;
  private final Slots results;

  /** The ordering has the partition's keys first. */
  public WindowStep(
      Step input, Ordering ordering, int partitionKeys, List<Call> calls, Slots kept) {
    super("Window", input);
    this.input = input;
    this.ordering = ordering;
    this.partitionKeys = partitionKeys;
    this.calls = calls;
    this.kept = kept;
    results = new Slots(calls.stream().map(call -> call.frame().call().slot()).toList());
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    try (Frame.Account account = frame.account()) {
      List<Line> lines = new ArrayList<>();
      input.run(
          frame,
          () -> {
            Line line = new Line(ordering.of(frame), kept.save(frame), new Object[calls.size()]);
            account.hold(
                Weights.of(line.keys()) + Weights.of(line.values()) + Weights.of(line.results()));
            return lines.add(line);
          });
      lines.sort(
          (a, b) -> {
            frame.work(1);
            return ordering.compare(a.keys(), b.keys());
          });
      for (int start = 0, end = 0; start < lines.size(); start = end) {
        while (end < lines.size()
            && ordering.compare(lines.get(start).keys(), lines.get(end).keys(), partitionKeys)
                == 0) {
          end++;
        }
        if (!partition(lines.subList(start, end), frame, reader)) {
          return false;
        }
      }
      return true;
    }
  }

  private boolean partition(List<Line> lines, Frame frame, Reader reader) {
    try (Frame.Account account = frame.account()) {
      Partition partition = new Partition(lines, ordering, kept, frame);
      for (int call = 0; call < calls.size(); call++) {
        try (WindowValues values = new WindowValues(partition, calls.get(call), frame)) {
          for (int row = 0; row < lines.size(); row++) {
            Object value = values.at(row);
            account.hold(Weights.of(value));
            lines.get(row).results()[call] = value;
          }
        }
      }
      for (Line line : lines) {
        kept.restore(frame, line.values());
        results.restore(frame, line.results());
        if (!reader.take()) {
          return false;
        }
      }
      return true;
    }
  }
}

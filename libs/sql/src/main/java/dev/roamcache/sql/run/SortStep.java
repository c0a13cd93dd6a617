package dev.roamcache.sql.run;

import dev.roamcache.sql.function.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts, and leaves equal rows in the order in which they came. Under a limit it keeps only the
 * best rows, and stops its input as soon as an index's order shows that no better one can follow.
 */
public final class SortStep extends Step {
  private record Line(@Nullable Object[] keys, @Nullable Object[] values, long number) {
    long weight() {
      return Weights.of(keys) + Weights.of(values);
    }
  }

  private final Step input;
  private final Ordering ordering;
  private final Slots kept;
  private final @Nullable Demand demand;

  public SortStep(Step input, Ordering ordering, Slots kept, @Nullable Demand demand) {
    super(demand == null ? "Sort" : "Top rows", input);
    this.input = input;
    this.ordering = ordering;
    this.kept = kept;
    this.demand = demand;
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    Comparator<Line> order =
        (a, b) -> {
          frame.work(1);
          int sign = ordering.compare(a.keys(), b.keys());
          return sign == 0 ? Long.compare(a.number(), b.number()) : sign;
        };
    try (Frame.Account account = frame.account()) {
      Best best = new Best(frame, account, order, demand == null ? null : demand.terms(frame));
      input.run(frame, best);
      for (Line line : best.sorted()) {
        kept.restore(frame, line.values());
        if (!reader.take()) {
          return false;
        }
      }
      return true;
    }
  }

  private final class Best implements Reader {
    private final Frame frame;
    private final Context account;
    private final Comparator<Line> order;
    private final Demand.Terms terms;
    private final long most;
    private final List<Line> lines = new ArrayList<>();

    /** Once there are enough rows and more come: the best of them, with the worst on top. */
    private @Nullable PriorityQueue<Line> heap;

    private long count;

    Best(Frame frame, Context account, Comparator<Line> order, Demand.@Nullable Terms asked) {
      this.frame = frame;
      this.account = account;
      this.order = order;
      terms = asked == null ? new Demand.Terms() : asked;
      terms.ordered = 0;
      most = asked == null ? Long.MAX_VALUE : asked.rows;
    }

    @Override
    public boolean take() {
      @Nullable Object[] keys = ordering.of(frame);
      if (count < most) {
        lines.add(line(keys));
        return count < most || terms.ordered < ordering.size();
      }
      if (heap == null) {
        heap = new PriorityQueue<>(lines.size(), order.reversed());
        heap.addAll(lines);
        lines.clear();
      }
      Line worst = heap.element();
      if (ordering.compare(keys, worst.keys()) >= 0) {
        return ordering.compare(keys, worst.keys(), terms.ordered) == 0;
      }
      account.hold(-heap.remove().weight());
      return heap.add(line(keys));
    }

    private Line line(@Nullable Object[] keys) {
      Line line = new Line(keys, kept.save(frame), count++);
      account.hold(line.weight());
      return line;
    }

    List<Line> sorted() {
      if (heap != null) {
        lines.addAll(heap);
      }
      lines.sort(order);
      return lines;
    }
  }
}

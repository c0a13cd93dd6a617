package dev.roamcache.sql.run;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.tree.Gathering;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A call of an aggregate or a window function, made ready to run. */
public record Gatherer(
    Gathering call,
    Arguments.Site site,
    Keys arguments,
    Ordering order,
    @Nullable Evaluator filter) {

  /** Feeds the groups of one run. */
  final class Feed {
    private final Context context;
    private final @Nullable Object[] values = new Object[arguments.values().size()];
    private final Evaluator[] sources = arguments.values().toArray(new Evaluator[0]);
    private final boolean strict = call.signature().strict();
    private final Arguments given;

    Feed(Context context) {
      this.context = context;
      given = new Arguments(site, context, values);
    }

    /** Works out the current row's arguments, and says whether the row counts. */
    boolean load(Frame frame) {
      if (filter != null && !filter.holds(frame)) {
        return false;
      }
      boolean counts = true;
      for (int i = 0; i < values.length; i++) {
        values[i] = sources[i].value(frame);
        counts &= values[i] != null || !strict;
      }
      return counts;
    }

    @Nullable Object[] loaded() {
      return values.clone();
    }

    void add(Body.Accumulator accumulator, @Nullable Object[] row) {
      System.arraycopy(row, 0, values, 0, values.length);
      accumulator.add(given);
    }

    Group start() {
      return new Group(this);
    }
  }

  Body.Accumulator accumulator() {
    return ((Body.Aggregate) call.signature().body()).start();
  }

  /** The aggregate over one group. */
  final class Group {
    private record Line(@Nullable Object[] keys, @Nullable Object[] values) {}

    private final Feed feed;
    private final Body.Accumulator accumulator = accumulator();
    private final @Nullable Set<@Nullable Object> seen = call.distinct() ? new HashSet<>() : null;
    private final @Nullable List<Line> waiting = order.size() > 0 ? new ArrayList<>() : null;

    Group(Feed feed) {
      this.feed = feed;
    }

    /** Takes the row that the feed has loaded. */
    void add(Frame frame) {
      if (seen != null && !Steps.isNew(seen, arguments.of(feed.values), feed.context)) {
        return;
      }
      if (waiting == null) {
        accumulator.add(feed.given);
      } else {
        Line line = new Line(order.of(frame), feed.loaded());
        feed.context.hold(Weights.of(line.keys()) + Weights.of(line.values()));
        waiting.add(line);
      }
    }

    @Nullable Object result() {
      if (waiting != null) {
        waiting.sort(
            (a, b) -> {
              feed.context.work(1);
              return order.compare(a.keys(), b.keys());
            });
        waiting.forEach(line -> feed.add(accumulator, line.values()));
        waiting.clear();
      }
      return accumulator.result();
    }
  }
}

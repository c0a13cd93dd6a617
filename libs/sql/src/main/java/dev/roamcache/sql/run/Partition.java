package dev.roamcache.sql.run;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.parser.Window;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Interval;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition of a window: their peers, and where a frame starts and ends. */
final class Partition {
  private final List<WindowStep.Line> lines;
  private final Ordering ordering;
  private final Slots slots;
  private final Frame frame;

  /** For each row, the number of its group of peers. */
  private final int[] groups;

  /** Where each group starts, and then where the last one ends. */
  private final List<Integer> starts = new ArrayList<>();

  Partition(List<WindowStep.Line> lines, Ordering ordering, Slots slots, Frame frame) {
    this.lines = lines;
    this.ordering = ordering;
    this.slots = slots;
    this.frame = frame;
    groups = new int[lines.size()];
    for (int row = 0; row < groups.length; row++) {
      if (row == 0 || ordering.compare(lines.get(row - 1).keys(), lines.get(row).keys()) != 0) {
        starts.add(row);
      }
      groups[row] = starts.size() - 1;
    }
    starts.add(groups.length);
  }

  int size() {
    return groups.length;
  }

  int group(int row) {
    return groups[row];
  }

  int peersStart(int row) {
    return starts.get(groups[row]);
  }

  int peersEnd(int row) {
    return starts.get(groups[row] + 1);
  }

  /** Makes a row the frame's current one. */
  Frame at(int row) {
    slots.restore(frame, lines.get(row).values());
    frame.work(1);
    return frame;
  }

  /** The first row of a row's frame, or with {@code end} the row after its last. */
  int bound(WindowStep.Call call, int row, boolean end) {
    WindowStep.Edge edge = end ? call.end() : call.start();
    Window.Reach reach = (end ? call.frame().end() : call.frame().start()).reach();
    if (reach == Window.Reach.UNBOUNDED_PRECEDING || reach == Window.Reach.UNBOUNDED_FOLLOWING) {
      return reach == Window.Reach.UNBOUNDED_PRECEDING ? 0 : size();
    }
    Object offset = edge.offset() == null ? (Object) 0L : checked(edge.offset().value(frame));
    if (!edge.span().isEmpty()) {
      return inRange(edge, row, end);
    }
    long steps =
        Math.min((Long) offset, size()) * (reach == Window.Reach.PRECEDING ? -1 : 1)
            + (end ? 1 : 0);
    return call.frame().unit() == Window.Unit.ROWS
        ? within(row + steps, size())
        : starts.get(within(groups[row] + steps, starts.size() - 1));
  }

  private static int within(long place, int most) {
    return (int) Math.max(0, Math.min(most, place));
  }

  private static Object checked(@Nullable Object offset) {
    boolean valid =
        offset instanceof Interval span
            ? Form.of(Type.INTERVAL).compare(span, new Interval(0, 0, 0)) >= 0
            : offset instanceof Number number && number.doubleValue() >= 0;
    if (offset == null || !valid) {
      throw ErrorCode.INVALID.because("a frame's offset cannot be NULL or negative");
    }
    return offset;
  }

  /** Searches for the first row that has reached the moved key, or with {@code end} passed it. */
  private int inRange(WindowStep.Edge edge, int row, boolean end) {
    Object moved = edge.span().get(1).value(at(row));
    if (moved == null) {
      return end ? peersEnd(row) : peersStart(row);
    }
    Order order = ordering.order().get(ordering.size() - 1);
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      Object key = edge.span().get(0).value(at(middle));
      int sign =
          key == null
              ? (order.nullsFirst() ? -1 : 1)
              : Integer.signum(edge.form().compare(key, moved)) * (order.descending() ? -1 : 1);
      if (sign > 0 || (sign == 0 && !end)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}

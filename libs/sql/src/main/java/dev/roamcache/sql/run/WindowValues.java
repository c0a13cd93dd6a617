package dev.roamcache.sql.run;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.parser.Window;
import org.jspecify.annotations.Nullable;

/** Works out one window function for the rows of a partition, which it is asked in order. */
final class WindowValues implements AutoCloseable {
  private final Partition rows;
  private final WindowStep.Call call;
  private final Frame.Account account;
  private final Gatherer.Feed feed;

  /** An aggregate's state for the last frame, which the next can extend if it starts alike. */
  private Body.@Nullable Accumulator accumulator;

  private int from;
  private int to;
  private @Nullable Object result;

  WindowValues(Partition rows, WindowStep.Call call, Frame frame) {
    this.rows = rows;
    this.call = call;
    account = frame.account();
    feed = call.function().new Feed(account);
  }

  @Nullable Object at(int row) {
    if (!(call.function().call().signature().body() instanceof Body.Positional function)) {
      return aggregate(row);
    }
    return switch (function) {
      case ROW_NUMBER -> row + 1L;
      case RANK -> rows.peersStart(row) + 1L;
      case DENSE_RANK -> rows.group(row) + 1L;
      case PERCENT_RANK -> (double) rows.peersStart(row) / Math.max(1, rows.size() - 1);
      case CUME_DIST -> (double) rows.peersEnd(row) / rows.size();
      case NTILE -> tile(row);
      case LAG, LEAD -> neighbour(row, function == Body.Positional.LAG ? -1 : 1);
      case FIRST_VALUE, LAST_VALUE -> nth(row, 1, function == Body.Positional.LAST_VALUE);
      case NTH_VALUE ->
          argument(1, row) instanceof Long number ? nth(row, positive(number), false) : null;
    };
  }

  private @Nullable Object argument(int index, int row) {
    return call.function().arguments().values().get(index).value(rows.at(row));
  }

  private long positive(long number) {
    if (number <= 0) {
      throw ErrorCode.INVALID.because(
          call.function().call().signature().name() + " takes a number above zero");
    }
    return number;
  }

  /** The first tiles each take one of the rows that are left over. */
  private @Nullable Object tile(int row) {
    if (!(argument(0, 0) instanceof Long tiles)) {
      return null;
    }
    long small = rows.size() / positive(tiles);
    long large = rows.size() % tiles;
    long inLarge = large * (small + 1);
    return 1 + (row < inLarge ? row / (small + 1) : large + (row - inLarge) / small);
  }

  private @Nullable Object neighbour(int row, int direction) {
    int count = call.function().arguments().values().size();
    Long distance = count > 1 ? (Long) argument(1, row) : Long.valueOf(1);
    if (distance == null) {
      return null;
    }
    long other = row + direction * distance;
    return other >= 0 && other < rows.size()
        ? argument(0, (int) other)
        : count > 2 ? argument(2, row) : null;
  }

  private @Nullable Object nth(int row, long number, boolean backwards) {
    int start = rows.bound(call, row, false);
    int end = rows.bound(call, row, true);
    long left = number;
    for (int i = 0; i < end - start; i++) {
      int other = backwards ? end - 1 - i : start + i;
      account.work(1);
      if (!isExcluded(row, other) && --left == 0) {
        return argument(0, other);
      }
    }
    return null;
  }

  private boolean isExcluded(int row, int other) {
    return switch (call.frame().exclusion()) {
      case NO_OTHERS -> false;
      case CURRENT_ROW -> row == other;
      case GROUP -> rows.group(row) == rows.group(other);
      case TIES -> row != other && rows.group(row) == rows.group(other);
    };
  }

  private @Nullable Object aggregate(int row) {
    int start = rows.bound(call, row, false);
    int end = Math.max(start, rows.bound(call, row, true));
    if (accumulator == null
        || start != from
        || end < to
        || call.frame().exclusion() != Window.Exclusion.NO_OTHERS) {
      account.close();
      accumulator = call.function().accumulator();
      from = start;
      to = start;
    } else if (end == to) {
      return result;
    }
    for (; to < end; to++) {
      if (!isExcluded(row, to) && feed.load(rows.at(to))) {
        feed.add(accumulator, feed.loaded());
      }
    }
    result = accumulator.result();
    return result;
  }

  @Override
  public void close() {
    account.close();
  }
}

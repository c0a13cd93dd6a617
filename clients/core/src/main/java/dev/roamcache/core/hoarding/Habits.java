package dev.roamcache.core.hoarding;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.core.prediction.ProbabilityGraph;
import dev.roamcache.core.prediction.StoredGraph;
import dev.roamcache.core.query.Found;
import dev.roamcache.core.replica.KeyLookup;
import dev.roamcache.core.replica.Need;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns reads into the accesses and work periods of a probability graph. Its lock is a leaf. */
final class Habits {
  /** What an object counts for beyond its rows, so that an empty answer is not free. */
  static final int OVERHEAD = 16;

  /** The size of a query that was only ever missed. No measured size is as small. */
  static final int UNMEASURED = 1;

  private static final int GUESSED_ROW = 64;
  private static final int CAPACITY = 10_000;
  private static final int LONGEST_NAME = 2_000;

  /** A longer list of keys counts as one query, which bounds the work of an access. */
  private static final int MOST_KEYS = 64;

  private final LongSupplier clock;

  @GuardedBy("this")
  private final ProbabilityGraph graph;

  @GuardedBy("this")
  private long idleMillis;

  @GuardedBy("this")
  private long lastAccess;

  /** Starts from what was {@code stored}; {@code clock} gives milliseconds. */
  Habits(byte @Nullable [] stored, long idleMillis, LongSupplier clock) {
    int lookAhead = ProbabilityGraph.DEFAULT_LOOK_AHEAD;
    this.graph =
        stored == null
            ? new ProbabilityGraph(lookAhead, CAPACITY)
            : StoredGraph.read(stored, lookAhead, CAPACITY);
    this.idleMillis = idleMillis;
    this.clock = clock;
    // A period that is still open belongs to a process that was killed.
    graph.endPeriod();
  }

  /**
   * Learns from one need of a statement, whether or not the cache could meet it.
   *
   * @param streamed the bytes of the rows that were read from the store, or -1 if those were not
   *     all
   */
  void read(Need need, Found found, long streamed) {
    Table table = need.table();
    List<String> columns = need.slice().columns();
    boolean complete = found.lacking().isEmpty();
    Map<RowKey, Row> keys = found.streamed() ? null : KeyLookup.keys(need.slice().where(), table);
    if (keys == null || keys.size() > MOST_KEYS) {
      long bytes = found.streamed() ? streamed : 0;
      boolean measured = complete && bytes >= 0;
      for (Row row : found.rows()) {
        bytes += row.only(columns).size();
      }
      access(HoardObject.nameOfQuery(need), measured, measured ? OVERHEAD + bytes : UNMEASURED);
      return;
    }
    Map<RowKey, Row> rows = new HashMap<>();
    found.rows().forEach(row -> rows.put(table.keyOf(row), row));
    keys.forEach(
        (key, values) -> {
          Row row = rows.get(key);
          if (row != null && complete) {
            readRow(table, columns, row);
          } else {
            access(HoardObject.nameOfRow(table, columns, values), false, GUESSED_ROW);
          }
        });
  }

  void readRow(Table table, List<String> columns, Row row) {
    access(HoardObject.nameOfRow(table, columns, row), true, OVERHEAD + row.only(columns).size());
  }

  private synchronized void access(String name, boolean measured, long bytes) {
    long now = clock.getAsLong();
    // The wall clock is the one that runs while a phone sleeps; a jump either way ends a period.
    if (Math.abs(now - lastAccess) >= idleMillis) {
      graph.endPeriod();
    }
    lastAccess = now;
    if (name.length() <= LONGEST_NAME) {
      graph.access(name, measured ? bytes : graph.bytesOf(name, bytes));
    }
  }

  synchronized void idleAfter(long millis) {
    idleMillis = millis;
  }

  synchronized void endPeriod() {
    graph.endPeriod();
  }

  synchronized void resize(String name, long bytes) {
    graph.resize(name, bytes);
  }

  /** Uses the graph while no read changes it. */
  synchronized <T> T with(Function<ProbabilityGraph, T> work) {
    return work.apply(graph);
  }
}

package dev.roamcache.index.log;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.protocol.wire.LogPosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest entries of the log, in a bounded amount of memory. Thread-safe. */
public final class Tail implements Sequencer.Sink {
  private static final int BATCH_ENTRIES = 512;
  private static final long BATCH_WEIGHT = 1 << 20;

  /**
   * An entry with the weight of all before it.
   *
   * @param before in bytes, counted from the tail's first start
   */
  private record Kept(Entry entry, long before) {}

  private final long capacity;

  @GuardedBy("this")
  private final TreeMap<Address, Kept> entries = new TreeMap<>();

  @GuardedBy("this")
  private final Map<String, Floor> tableFloors = new HashMap<>();

  @GuardedBy("this")
  private LogPosition lastFloor = LogPosition.START;

  @GuardedBy("this")
  private Address start;

  @GuardedBy("this")
  private long appended;

  /** A tail that will have every entry after {@code start}, until it outgrows its capacity. */
  public Tail(Address start, long capacity) {
    this.start = start;
    this.capacity = capacity;
  }

  @Override
  public synchronized void append(Entry entry) {
    Floor raised = Floor.after(entry);
    if (raised != null) {
      tableFloors.put(entry.table(), raised);
      lastFloor = raised.position();
    }
    entries.put(entry.end(), new Kept(entry, appended));
    appended += entry.weight();
    while (!entries.isEmpty() && appended - entries.firstEntry().getValue().before > capacity) {
      start = entries.pollFirstEntry().getKey();
    }
  }

  @Override
  public synchronized void commit(LogPosition position) {
    if (entries.isEmpty() && start.position().equals(position)) {
      start = Address.after(position);
    }
  }

  /** The queues decide whether devices must repair: their writer may have read what is missing. */
  @Override
  public synchronized void lose(Floor lost) {
    entries.clear();
    lastFloor = lost.position();
    start = Address.after(lost.position());
  }

  /** Leaves all up to a position to the queues, which know whom its expiry concerns. */
  public synchronized void expire(LogPosition through) {
    Address end = Address.after(through);
    entries.headMap(end, true).clear();
    start = start.reaches(end) ? start : end;
  }

  /** The highest floor that the log has put under a table's queues since this tail began. */
  public synchronized Floor floorOf(String table) {
    return tableFloors.getOrDefault(table, Floor.NONE);
  }

  /** The position of the highest floor under any table. */
  public synchronized LogPosition lastFloor() {
    return lastFloor;
  }

  /** Whether all that follows an address is here, and quick to read. */
  public synchronized boolean isNear(Address from) {
    Map.Entry<Address, Kept> next = entries.higherEntry(from);
    return from.reaches(start)
        && (next == null || appended - next.getValue().before <= BATCH_WEIGHT);
  }

  /** The entries after {@code from} up to a committed position, or null if some are gone. */
  public synchronized @Nullable Batch read(Address from, LogPosition upTo) {
    if (!from.reaches(start)) {
      return null;
    }
    List<Entry> batch = new ArrayList<>();
    long limit = Long.MAX_VALUE;
    for (Kept kept : entries.tailMap(from, false).values()) {
      if (!upTo.reaches(kept.entry.position())) {
        break;
      }
      if (batch.size() == BATCH_ENTRIES || kept.before > limit) {
        return new Batch(batch, batch.get(batch.size() - 1).end());
      }
      limit = Math.min(limit, kept.before + BATCH_WEIGHT);
      batch.add(kept.entry);
    }
    return new Batch(batch, Address.after(upTo));
  }
}

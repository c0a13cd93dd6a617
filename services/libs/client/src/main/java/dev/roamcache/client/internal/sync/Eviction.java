package dev.roamcache.client.internal.sync;

import dev.roamcache.client.internal.cache.Held;
import dev.roamcache.client.internal.cache.Replica;
import dev.roamcache.client.internal.offline.OfflineLog;
import dev.roamcache.client.internal.session.CacheManager;
import dev.roamcache.client.internal.session.Companion;
import dev.roamcache.model.predicate.RowFilter;
import java.util.List;

/** Keeps the cache within its budget by dropping the least recently used query results. */
public final class Eviction implements Companion {
  /** Each query is split against every segment of its table, so their number is bounded too. */
  private static final int MOST_EVICTABLE = 256;

  private final Replica replica;
  private final Loader loader;
  private final OfflineLog log;
  private final CacheManager manager;
  private final long budget;
  private volatile boolean suspended;

  public Eviction(
      Replica replica, Loader loader, OfflineLog log, CacheManager manager, long budget) {
    this.replica = replica;
    this.loader = loader;
    this.log = log;
    this.manager = manager;
    this.budget = budget;
  }

  /** Suspended while a transaction is open, whose writes are not in the log yet. */
  public void suspend(boolean suspend) {
    suspended = suspend;
  }

  /** Evicts if there is need. Nothing is evicted offline, where it could not be fetched again. */
  public void enforce() {
    if (replica.rowBytes() > budget || replica.held().size() > MOST_EVICTABLE) {
      manager.quietly(this::synced);
    }
  }

  @Override
  public void synced() {
    shrinkTo(budget);
  }

  /** Evicts until the rows take no more than this, if it can. The caller holds the turn. */
  public void shrinkTo(long bytes) {
    if (suspended) {
      return;
    }
    List<Held> candidates = replica.evictable();
    int left = candidates.size();
    for (Held each : candidates) {
      if (replica.rowBytes() <= bytes && left <= MOST_EVICTABLE) {
        break;
      }
      if (!hasTentativeRows(each)) {
        loader.drop(List.of(each));
        left--;
      }
    }
    if (left < candidates.size()) {
      loader.announce();
    }
  }

  private boolean hasTentativeRows(Held segment) {
    RowFilter filter =
        RowFilter.of(segment.segment().where(), replica.holdings().table(segment.table()));
    return log.writtenKeys(segment.table()).stream()
        .map(key -> replica.get(segment.table(), key))
        .anyMatch(row -> row != null && filter.selects(row));
  }
}

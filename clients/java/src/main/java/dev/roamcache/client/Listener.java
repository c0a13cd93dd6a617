package dev.roamcache.client;

import java.util.List;

/**
 * Hears what happens to a cache. Calls come one at a time, in order, on a background thread, and
 * may use the cache.
 */
public interface Listener {
  /** The cache changed. A master transaction is never split between two calls. */
  default void onChange(List<TableChange> changes) {}

  /** The cache manager entered a state. */
  default void onState(State state) {}

  /** The master committed one of this device's transactions. */
  default void onCommit(Receipt receipt) {}

  /** A tentative transaction moved to the aborted log. */
  default void onAbort(AbortedTransaction aborted) {}

  /** An upload has settled this many of the transactions that were pending. */
  default void onProgress(long settled, long total) {}

  /**
   * This many rows of a table have arrived in the load of a subset or of a query's remainder. They
   * can be read once the whole load is in.
   *
   * @param last whether that is all of this table
   */
  default void onLoad(String table, long rows, boolean last) {}

  /** A hoard has this many of its bytes on the device. Its last call has the two equal. */
  default void onHoard(long bytes, long total) {}

  /** Background work failed, or a cached subset no longer fits its table or the token. */
  default void onProblem(RoamcacheException problem) {}
}

package dev.roamcache.core.replica;

import dev.roamcache.protocol.error.Failure;

/** What any part of the engine may tell the application. Calls return at once. */
public interface CacheEvents {
  /** Whether anyone listens; if not, changes need not be gathered. */
  boolean wanted();

  void changed(Changes changes);

  /** So many rows of a table have arrived in a load; {@code last} if no more of it will. */
  void loading(String table, long rows, boolean last);

  void problem(Failure failure);
}

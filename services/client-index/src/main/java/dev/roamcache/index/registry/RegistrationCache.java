package dev.roamcache.index.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.roamcache.index.IndexSettings;
import dev.roamcache.protocol.wire.LogPosition;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The registrations that this replica has used lately, so that a sync seldom reads the database. An
 * open stream keeps its own here with each heartbeat, and a store that has left soon costs nothing.
 */
@Singleton
public final class RegistrationCache {
  private static final Duration IDLE = Duration.ofSeconds(30);
  private static final int ENTRY_BYTES = 500;

  /** The parts of the memory for segments that the two caches may take besides. */
  private static final int CACHED_SHARE = 4;

  private static final int DOUBTED_SHARE = 8;

  /** A registration, and how many sweeps had begun when it was read. */
  private record Read(Registration registration, long sweeps) {}

  private final HoldingReader reader;
  private final AtomicLong sweeps = new AtomicLong();
  private final Cache<StoreKey, Read> cached;

  /** What the next read of a changed store builds on. */
  private final Cache<StoreKey, Read> doubted;

  RegistrationCache(HoldingReader reader, IndexSettings settings) {
    this.reader = reader;
    cached = cache(settings.segmentMemory().asLongValue() / CACHED_SHARE);
    doubted = cache(settings.segmentMemory().asLongValue() / DOUBTED_SHARE);
  }

  private static Cache<StoreKey, Read> cache(long bytes) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .scheduler(Scheduler.systemScheduler())
        .maximumWeight(bytes)
        .weigher(
            (StoreKey key, Read read) ->
                (int) Math.min(Integer.MAX_VALUE, ENTRY_BYTES + read.registration.weight()))
        .expireAfterAccess(IDLE)
        .build();
  }

  /** The registration, if it is in memory and has this digest. Never blocks. */
  public @Nullable Registration recall(StoreKey key, String holding) {
    Read known = cached.getIfPresent(key);
    return known != null && known.registration.holding().equals(holding)
        ? known.registration
        : null;
  }

  /**
   * Reads from the database what this replica does not yet know of a registration.
   *
   * @param position the store's, to explain why a segment is gone
   * @return null if the store is unknown
   */
  public @Nullable Registration load(StoreKey key, LogPosition position) {
    long sweep = sweeps.get();
    Read loaded =
        cached
            .asMap()
            .compute(
                key,
                (any, current) -> {
                  Read old = current != null ? current : doubted.asMap().remove(key);
                  Registration base = old != null && old.sweeps == sweep ? old.registration : null;
                  Registration found = reader.read(key, position, base);
                  return found == null ? null : new Read(found, sweep);
                });
    // A sweep cannot see an entry that is still being read.
    if (sweeps.get() != sweep) {
      cached.invalidate(key);
    }
    return loaded == null ? null : loaded.registration;
  }

  /** The store may have registered something else. Waits for a read that is under way. */
  public void doubt(StoreKey key) {
    cached
        .asMap()
        .compute(
            key,
            (any, known) -> {
              if (known != null) {
                doubted.put(key, known);
              }
              return null;
            });
  }

  public void forget(StoreKey key) {
    cached.invalidate(key);
    doubted.invalidate(key);
  }

  public void forgetHolders(String table) {
    sweeps.incrementAndGet();
    cached.asMap().values().removeIf(read -> read.registration.holds(table));
  }

  public void forgetAll() {
    sweeps.incrementAndGet();
    cached.invalidateAll();
  }
}

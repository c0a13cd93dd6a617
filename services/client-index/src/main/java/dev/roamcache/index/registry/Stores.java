package dev.roamcache.index.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.roamcache.index.log.Floor;
import dev.roamcache.index.queue.Queues;
import dev.roamcache.index.segment.Segments;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.model.change.LogPosition;
import dev.roamcache.model.wire.SegmentId;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The registrations that this replica has used lately, so that a sync seldom reads the database.
 */
@Singleton
public final class Stores {
  private static final int CACHED_SEGMENTS = 60_000;
  private static final Duration IDLE = Duration.ofMinutes(10);

  private static final String LOAD =
      """
      SELECT holding, position, hold.segment AS id, hold.table_id, floor, cause,
             segment.definition, published.definition AS published
      FROM store LEFT JOIN hold ON hold.store = store.id
      LEFT JOIN segment ON segment.id = hold.segment
      LEFT JOIN published ON published.table_id = segment.table_id
      WHERE device = ? AND name = ?""";

  private final StateDatabase database;
  private final Segments segments;
  private final AtomicLong sweeps = new AtomicLong();
  private final Cache<StoreKey, Registration> cached =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_SEGMENTS)
          .weigher((StoreKey key, Registration registration) -> 2 + registration.size())
          .expireAfterAccess(IDLE)
          .build();

  Stores(StateDatabase database, Segments segments) {
    this.database = database;
    this.segments = segments;
  }

  /** The registration, if it is in memory and has this digest. Never blocks. */
  public @Nullable Registration recall(StoreKey key, String holding) {
    Registration known = cached.getIfPresent(key);
    return known != null && known.holding().equals(holding) ? known : null;
  }

  /**
   * Reads a registration from the database.
   *
   * @param position the store's, to explain why a segment is gone
   * @return null if the store is unknown
   */
  public @Nullable Registration load(StoreKey key, LogPosition position) {
    long sweep = sweeps.get();
    Registration loaded =
        cached
            .asMap()
            .compute(
                key,
                (any, old) ->
                    database
                        .call(sql -> Optional.ofNullable(read(sql, key, position)))
                        .orElse(null));
    // A sweep cannot see an entry that is still being read.
    if (sweeps.get() != sweep) {
      cached.invalidate(key);
    }
    return loaded;
  }

  public void forget(StoreKey key) {
    cached.invalidate(key);
  }

  public void forgetHolders(String table) {
    sweeps.incrementAndGet();
    cached.asMap().values().removeIf(registration -> registration.holds(table));
  }

  public void forgetAll() {
    sweeps.incrementAndGet();
    cached.invalidateAll();
  }

  private @Nullable Registration read(Sql sql, StoreKey key, LogPosition position)
      throws SQLException {
    List<Registration.Held> held = new ArrayList<>();
    Map<String, Floor> gone = new HashMap<>();
    List<String> holdings =
        sql.list(
            LOAD,
            row -> {
              String table = row.getString("table_id");
              if (table != null) {
                SegmentId id = new SegmentId(row.getString("id"));
                if (row.getString("floor") != null) {
                  Floor floor = new Floor(Sql.position(row, "floor"), row.getString("cause"));
                  held.add(new Registration.Held(id, table, segments.read(row), floor));
                } else {
                  if (!gone.containsKey(table)) {
                    gone.put(table, new Floor(position, Queues.whyGone(sql, table, position)));
                  }
                  held.add(
                      new Registration.Held(
                          id, table, null, Objects.requireNonNull(gone.get(table))));
                }
              }
              return row.getString("holding");
            },
            key.device().text(),
            key.store());
    return holdings.isEmpty() ? null : new Registration(holdings.get(0), List.copyOf(held));
  }
}

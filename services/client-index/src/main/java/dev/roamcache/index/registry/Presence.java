package dev.roamcache.index.registry;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.kit.loops.Loop;
import dev.roamcache.kit.loops.Loops;
import dev.roamcache.protocol.wire.LogPosition;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;

/** Notes where each store stands, saves that now and then, and forgets stores that stay away. */
@Singleton
public final class Presence {
  private static final Logger LOG = Logger.getLogger(Presence.class);

  private static final int FORGOTTEN_AT_ONCE = 10_000;

  private final StateDatabase database;
  private final IndexSettings settings;
  private final Loop upkeep;
  private final Map<StoreKey, LogPosition> unsaved = new ConcurrentHashMap<>();

  Presence(StateDatabase database, IndexSettings settings, Loops loops) {
    this.database = database;
    this.settings = settings;
    this.upkeep = loops.retrying("store-upkeep");
  }

  /** The position is for administrators only: what a store may ask for does not depend on it. */
  public void note(StoreKey store, LogPosition position) {
    unsaved.put(store, position);
  }

  /** How often a store that only listens must be noted, so as not to be forgotten. */
  public Duration renewal() {
    return settings.deviceRetention().dividedBy(4);
  }

  public void save() {
    Map<StoreKey, LogPosition> noted = new HashMap<>(unsaved);
    if (noted.isEmpty()) {
      return;
    }
    // A store that another transaction has is left out, so replicas cannot deadlock here.
    database.call(
        sql ->
            sql.list(
                """
                UPDATE store SET position = free.position, seen_at = now()
                FROM (SELECT id, noted.position FROM store
                      JOIN unnest(?::text[], ?::text[], ?::text[]) noted (device, name, position)
                      USING (device, name) FOR NO KEY UPDATE OF store SKIP LOCKED) free
                WHERE store.id = free.id RETURNING 1""",
                row -> row.getInt(1),
                Sql.texts(noted.keySet(), key -> key.device().text()),
                Sql.texts(noted.keySet(), StoreKey::store),
                Sql.texts(noted.values(), Sql::text)));
    noted.forEach(unsaved::remove);
  }

  @Scheduled(
      every = "${roamcache.index.maintenance-interval:30s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void maintain() {
    try {
      upkeep.run(this::saveAndForget);
    } catch (StateDatabase.Unreachable e) {
      LOG.warnf("Cannot save the positions of stores: %s", e.getMessage());
    }
  }

  private void saveAndForget() {
    save();
    database.call(
        sql ->
            sql.list(
"""
DELETE FROM store WHERE id = ANY (ARRAY(
  SELECT id FROM store WHERE seen_at < now() - make_interval(secs => ?)
  ORDER BY seen_at LIMIT ? FOR UPDATE SKIP LOCKED))
RETURNING 1""",
                row -> row.getInt(1),
                settings.deviceRetention().toMillis() / 1000.0,
                FORGOTTEN_AT_ONCE));
  }
}

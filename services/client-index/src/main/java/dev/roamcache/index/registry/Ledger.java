package dev.roamcache.index.registry;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.segment.SegmentDefinition;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.model.change.LogPosition;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.schema.PublishedTable;
import dev.roamcache.model.wire.Holding;
import dev.roamcache.model.wire.Json;
import dev.roamcache.model.wire.SegmentId;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** Writes which store holds which segments. Every cache miss comes here, so it is plain JDBC. */
@Singleton
final class Ledger {
  private static final String LOCK =
      "SELECT pg_advisory_xact_lock(hashtextextended(current_schema() || ?, 0)),"
          + " pg_advisory_xact_lock_shared("
          + Sql.QUEUE_LOCK
          + ")";

  private static final String FIND =
      """
      SELECT id, table_id, weight, floor FROM segment
      WHERE id = ANY (?::text[] || ARRAY(SELECT segment FROM hold WHERE store = ? AND segment = ANY (?)))""";

  /** In order, so that two stores that add the same segments cannot deadlock. */
  private static final String CREATE =
      """
      INSERT INTO segment (id, table_id, definition, weight, floor, cause)
      SELECT id, table_id, definition, added.weight, begun,
             'a queue of table ' || table_id || ' began after the store''s position'
      FROM unnest(?::text[], ?::text[], ?::text[], ?::bigint[]) added (id, table_id, definition, weight),
           progress
      ORDER BY id ON CONFLICT DO NOTHING""";

  private static final String SAVE =
      """
      WITH saved AS (
             INSERT INTO store (device, name, holding, weight, position, seen_at)
             VALUES (?, ?, ?, ?, ?, now()) ON CONFLICT (device, name)
             DO UPDATE SET holding = excluded.holding, weight = excluded.weight, seen_at = now()
             RETURNING id),
           held AS (SELECT * FROM unnest(?::text[], ?::text[]) held (segment, table_id)),
           dropped AS (
             DELETE FROM hold WHERE store = (SELECT id FROM saved)
             AND segment NOT IN (SELECT segment FROM held))
      INSERT INTO hold SELECT id, segment, table_id FROM saved, held ON CONFLICT DO NOTHING""";

  private record Store(long id, String name, long weight) {}

  private record Stored(SegmentId id, String table, long weight, LogPosition floor) {}

  private final StateDatabase database;
  private final IndexSettings settings;

  Ledger(StateDatabase database, IndexSettings settings) {
    this.database = database;
    this.settings = settings;
  }

  /**
   * Records a holding between two rounds of the queue writer, so that each new segment's queue is
   * complete from the last change written.
   */
  Holding.Reply record(
      StoreKey key,
      List<SegmentId> keep,
      List<SegmentDefinition> add,
      Map<String, PublishedTable> tables) {
    List<SegmentId> added = add.stream().map(SegmentDefinition::id).toList();
    return database.transact(
        sql -> {
          sql.execute(LOCK, key.device().text());
          for (Map.Entry<String, PublishedTable> table : tables.entrySet()) {
            if (!table.getValue().equals(Definitions.stored(sql, table.getKey()))) {
              throw Definitions.outdated(table.getKey());
            }
          }
          List<Store> others = storesOf(sql, key);
          long own =
              others.stream()
                  .filter(store -> store.name.equals(key.store()))
                  .mapToLong(Store::id)
                  .findAny()
                  .orElse(0);
          others.removeIf(store -> store.id == own);
          Map<SegmentId, Stored> held = find(sql, added, own, keep);
          held.putAll(create(sql, added, add, held.keySet()));
          long weight = held.values().stream().mapToLong(Stored::weight).sum();
          makeRoom(sql, weight, others);
          return new Holding.Reply(
              added.stream()
                  .map(id -> new Holding.Registered(id, Objects.requireNonNull(held.get(id)).floor))
                  .toList(),
              keep.stream().filter(id -> !held.containsKey(id)).toList(),
              save(sql, key, held, weight));
        });
  }

  /** A device's stores, the one used last first. */
  private static List<Store> storesOf(Sql sql, StoreKey key) throws SQLException {
    return sql.list(
        "SELECT id, name, weight FROM store WHERE device = ? ORDER BY seen_at DESC",
        row -> new Store(row.getLong(1), row.getString(2), row.getLong(3)),
        key.device().text());
  }

  /** Those of the added segments that exist, and those of the kept ones that the store holds. */
  private static Map<SegmentId, Stored> find(
      Sql sql, Collection<SegmentId> added, long store, List<SegmentId> kept) throws SQLException {
    Map<SegmentId, Stored> found = new HashMap<>();
    sql.list(
            FIND,
            row ->
                new Stored(
                    new SegmentId(row.getString(1)),
                    row.getString(2),
                    row.getLong(3),
                    Sql.position(row, "floor")),
            texts(added, SegmentId::text),
            store,
            texts(kept, SegmentId::text))
        .forEach(segment -> found.put(segment.id, segment));
    return found;
  }

  /** Makes the segments that do not exist yet, and gives them. */
  private Map<SegmentId, Stored> create(
      Sql sql, List<SegmentId> ids, List<SegmentDefinition> definitions, Set<SegmentId> existing)
      throws SQLException {
    Map<SegmentId, SegmentDefinition> missing = new HashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      if (!existing.contains(ids.get(i))) {
        missing.put(ids.get(i), definitions.get(i));
      }
    }
    if (missing.isEmpty()) {
      return Map.of();
    }
    long[] weights = missing.values().stream().mapToLong(SegmentDefinition::weight).toArray();
    long weight = Arrays.stream(weights).sum();
    requireWithinDeviceLimit(weight);
    if (weight + sql.number("SELECT weight FROM progress")
        > settings.segmentMemory().asLongValue()) {
      throw ErrorCode.LIMIT.because(
          "the client index has no memory for more segments: raise ROAMCACHE_INDEX_SEGMENT_MEMORY");
    }
    sql.execute(
        CREATE,
        texts(missing.keySet(), SegmentId::text),
        texts(missing.values(), definition -> definition.segment().table()),
        texts(missing.values(), Json::text),
        weights);
    return find(sql, missing.keySet(), 0, List.of());
  }

  /**
   * Removes the device's least recently used stores until this one fits. They repair if they
   * return.
   */
  private void makeRoom(Sql sql, long own, List<Store> others) throws SQLException {
    requireWithinDeviceLimit(own);
    long weight = own;
    int count = 1;
    for (Store other : others) {
      weight += other.weight;
      if (++count > settings.storesPerDevice()
          || weight > settings.deviceSegmentMemory().asLongValue()) {
        sql.execute("DELETE FROM store WHERE id = ?", other.id);
      }
    }
  }

  /** Gives the digest of the holding. */
  private static String save(Sql sql, StoreKey key, Map<SegmentId, Stored> held, long weight)
      throws SQLException {
    String holding = SegmentId.digest(held.keySet());
    sql.execute(
        SAVE,
        key.device().text(),
        key.store(),
        holding,
        weight,
        LogPosition.START,
        texts(held.keySet(), SegmentId::text),
        texts(held.values(), Stored::table));
    return holding;
  }

  private void requireWithinDeviceLimit(long weight) {
    long limit = settings.deviceSegmentMemory().asLongValue();
    if (weight > limit) {
      throw ErrorCode.LIMIT.because(
          "the segments' predicates would take "
              + weight
              + " bytes of memory, and a device may use "
              + limit);
    }
  }

  private static <T> String[] texts(Collection<T> all, Function<T, String> text) {
    return all.stream().map(text).toArray(String[]::new);
  }
}

package dev.roamcache.index.registry;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.segment.SegmentDefinition;
import dev.roamcache.index.state.Sql;
import dev.roamcache.model.change.LogPosition;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.schema.PublishedTable;
import dev.roamcache.model.wire.Holding;
import dev.roamcache.model.wire.Json;
import dev.roamcache.model.wire.SegmentId;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes which store holds which segments. */
@ApplicationScoped
class Ledger {
  private final EntityManager entities;
  private final IndexSettings settings;

  Ledger(EntityManager entities, IndexSettings settings) {
    this.entities = entities;
    this.settings = settings;
  }

  /**
   * Records a holding between two rounds of the queue writer, so that each new segment's queue is
   * complete from the last change written.
   */
  @Transactional
  Holding.Reply record(
      StoreKey key,
      List<SegmentId> keep,
      List<SegmentDefinition> add,
      Map<String, PublishedTable> tables) {
    scalar(
        "SELECT pg_advisory_xact_lock(hashtextextended(current_schema() || ?1, 0))::text",
        key.device().text());
    scalar("SELECT pg_advisory_xact_lock_shared(" + Sql.QUEUE_LOCK + ")::text");
    tables.forEach(this::requireCurrent);
    List<StoreRow> others = new ArrayList<>(StoreRow.of(key.device()));
    StoreRow store = take(others, key);

    List<String> added = add.stream().map(definition -> definition.id().text()).toList();
    Map<String, SegmentRow> held = new HashMap<>(create(added, add));
    held.putAll(
        SegmentRow.byId(
            keep.stream().map(SegmentId::text).filter(store.segments::containsKey).toList()));
    store.weight = held.values().stream().mapToLong(segment -> segment.weight).sum();
    makeRoom(store, others);

    store.segments.keySet().retainAll(held.keySet());
    held.forEach((id, segment) -> store.segments.put(id, segment.tableId));
    store.holding = SegmentId.digest(held.keySet().stream().map(SegmentId::new).toList());
    store.seenAt = Instant.now();
    store.persist();
    return new Holding.Reply(
        added.stream()
            .map(id -> Objects.requireNonNull(held.get(id)))
            .map(row -> new Holding.Registered(new SegmentId(row.id), LogPosition.parse(row.floor)))
            .toList(),
        keep.stream().filter(id -> !held.containsKey(id.text())).toList(),
        store.holding);
  }

  private void requireCurrent(String table, PublishedTable expected) {
    Object stored = scalar("SELECT (SELECT definition FROM published WHERE table_id = ?1)", table);
    if (stored == null || !Json.read((String) stored, PublishedTable.class).equals(expected)) {
      throw Definitions.outdated(table);
    }
  }

  private static StoreRow take(List<StoreRow> stores, StoreKey key) {
    for (StoreRow store : stores) {
      if (store.name.equals(key.store())) {
        stores.remove(store);
        return store;
      }
    }
    StoreRow store = new StoreRow();
    store.device = key.device().text();
    store.name = key.store();
    store.position = Sql.text(LogPosition.START);
    return store;
  }

  /** The segments with these ids, made from their definitions if they are new. */
  private Map<String, SegmentRow> create(List<String> ids, List<SegmentDefinition> definitions) {
    Map<String, SegmentRow> found = SegmentRow.byId(ids);
    // In order, so that two stores that add the same segments cannot deadlock.
    Map<String, SegmentDefinition> missing = new TreeMap<>();
    for (int i = 0; i < ids.size(); i++) {
      if (!found.containsKey(ids.get(i))) {
        missing.put(ids.get(i), definitions.get(i));
      }
    }
    if (missing.isEmpty()) {
      return found;
    }
    long weight = missing.values().stream().mapToLong(SegmentDefinition::weight).sum();
    requireWithinDeviceLimit(weight);
    if (weight + (Long) Objects.requireNonNull(scalar("SELECT weight FROM progress"))
        > settings.segmentMemory().asLongValue()) {
      throw ErrorCode.LIMIT.because(
          "the client index has no memory for more segments: raise ROAMCACHE_INDEX_SEGMENT_MEMORY");
    }
    missing.forEach(this::insert);
    return SegmentRow.byId(ids);
  }

  private void insert(String id, SegmentDefinition definition) {
    String table = definition.segment().table();
    entities
        .createNativeQuery(
            """
            INSERT INTO segment (id, table_id, definition, weight, floor, cause)
            SELECT ?1, ?2, ?3, ?4, begun, ?5 FROM progress ON CONFLICT DO NOTHING""")
        .setParameter(1, id)
        .setParameter(2, table)
        .setParameter(3, Json.text(definition))
        .setParameter(4, definition.weight())
        .setParameter(5, "a queue of table " + table + " began after the store's position")
        .executeUpdate();
  }

  /**
   * Removes the device's least recently used stores until this one fits. They repair if they
   * return.
   */
  private void makeRoom(StoreRow store, List<StoreRow> others) {
    requireWithinDeviceLimit(store.weight);
    long weight = store.weight;
    int count = 1;
    for (StoreRow other : others) {
      weight += other.weight;
      if (++count > settings.storesPerDevice()
          || weight > settings.deviceSegmentMemory().asLongValue()) {
        other.delete();
      }
    }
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

  private @Nullable Object scalar(String query, Object... arguments) {
    Query statement = entities.createNativeQuery(query);
    for (int i = 0; i < arguments.length; i++) {
      statement.setParameter(i + 1, arguments[i]);
    }
    return statement.getSingleResult();
  }
}

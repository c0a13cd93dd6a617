package dev.roamcache.index.registry;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Digest;
import dev.roamcache.protocol.wire.Holding;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.SegmentId;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes which store holds which segments. Every cache miss comes here, so it is plain JDBC.
 *
 * <p>A holding is recorded between two rounds of the queue writer, so that each new segment's queue
 * is complete from the last change written.
 */
@Singleton
final class HoldingWriter {
  private static final int MOST_DROPS_NOTED = 32;

  private static final String LOCK =
      "SELECT pg_advisory_xact_lock(hashtextextended(current_schema() || ?, 0)),"
          + " pg_advisory_xact_lock_shared("
          + Sql.QUEUE_LOCK
          + ")";

  private static final String SAVE =
      """
      WITH saved AS (
        INSERT INTO store (device, name, holding, size, weight, position, dropped, seen_at)
        VALUES (?, ?, ?, ?, ?, ?, ?, now())
        ON CONFLICT (device, name) DO UPDATE SET holding = excluded.holding, size = excluded.size,
          weight = excluded.weight, dropped = excluded.dropped, seen_at = now()
        RETURNING id),
      dropped AS (DELETE FROM hold WHERE store = (SELECT id FROM saved) AND segment = ANY (?))
      SELECT id FROM saved""";

  private static final String HELD =
      "SELECT segment, weight, EXISTS (SELECT FROM route WHERE number = route) FROM hold WHERE store = ?";

  private record Store(long id, String name, String holding, int size, long weight) {}

  /** A segment that a store holds. It is not valid if its table's queues were voided since. */
  private record Held(int weight, boolean valid) {}

  /** What a store's row says of its segments. */
  private record Totals(long idSum, int size, long weight) {
    static final Totals NONE = new Totals(0, 0, 0);

    Totals plus(int sign, Map<SegmentId, Held> segments) {
      return new Totals(
          idSum + sign * SegmentId.sum(segments.keySet()),
          size + sign * segments.size(),
          weight + sign * segments.values().stream().mapToLong(Held::weight).sum());
    }

    String holding() {
      return Digest.text(idSum);
    }
  }

  /**
   * A device's stores, locked: the one that registers if it is known, and the others, latest first.
   */
  private record Device(StoreKey key, @Nullable Store own, List<Store> others) {}

  private final StateDatabase database;
  private final StoreLimits limits;

  HoldingWriter(StateDatabase database, IndexSettings settings) {
    this.database = database;
    this.limits = StoreLimits.of(settings);
  }

  /** Records that a store holds these segments and no others. */
  Holding.Reply replace(StoreKey key, List<SegmentId> keep, Additions additions) {
    return database.transact(
        sql -> {
          Device device = lock(sql, key);
          Map<SegmentId, Held> before =
              device.own == null ? Map.of() : held(sql, HELD, device.own.id);
          Map<SegmentId, Held> after = joining(additions);
          for (SegmentId id : keep) {
            Held kept = before.get(id);
            if (kept != null && kept.valid) {
              after.put(id, kept);
            }
          }
          Totals totals = Totals.NONE.plus(1, after);
          long store = save(sql, device, totals, without(before.keySet(), after.keySet()));
          return new Holding.Reply(
              add(sql, store, additions, before.keySet()),
              without(keep, after.keySet()),
              totals.holding());
        });
  }

  /** Records a change to the holding that has this digest. */
  Holding.Reply amend(StoreKey key, String holding, List<SegmentId> drop, Additions additions) {
    return database.transact(
        sql -> {
          Device device = lock(sql, key);
          Store own = device.own;
          if (own == null || !own.holding.equals(holding)) {
            throw unknownHolding();
          }
          Map<SegmentId, Held> joining = joining(additions);
          Set<SegmentId> named = new HashSet<>(drop);
          named.addAll(joining.keySet());
          Map<SegmentId, Held> before =
              held(sql, HELD + " AND segment = ANY (?)", own.id, Sql.texts(named, SegmentId::text));
          if (!before.values().stream().allMatch(Held::valid)) {
            throw unknownHolding();
          }
          Totals totals =
              new Totals(Long.parseUnsignedLong(own.holding, 16), own.size, own.weight)
                  .plus(-1, before)
                  .plus(1, joining);
          save(sql, device, totals, without(before.keySet(), joining.keySet()));
          return new Holding.Reply(
              add(sql, own.id, additions, before.keySet()), List.of(), totals.holding());
        });
  }

  /** Has a store's segments of these tables start at a later position, so that it repairs them. */
  void restart(StoreKey key, Set<String> tables, LogPosition from) {
    database.transact(
        sql -> {
          Store own = lock(sql, key).own;
          if (own != null) {
            sql.execute(
                "UPDATE hold SET floor = greatest(floor, ?) WHERE store = ? AND table_id = ANY (?)",
                from,
                own.id,
                tables.toArray(String[]::new));
          }
          return own != null;
        });
  }

  private static Device lock(Sql sql, StoreKey key) throws SQLException {
    sql.execute(LOCK, key.device().text());
    List<Store> stores =
        sql.list(
            "SELECT id, name, holding, size, weight FROM store WHERE device = ? ORDER BY seen_at DESC FOR UPDATE",
            row ->
                new Store(
                    row.getLong(1),
                    row.getString(2),
                    row.getString(3),
                    row.getInt(4),
                    row.getLong(5)),
            key.device().text());
    return new Device(
        key,
        stores.stream().filter(store -> store.name.equals(key.store())).findAny().orElse(null),
        stores.stream().filter(store -> !store.name.equals(key.store())).toList());
  }

  /** Gives the id of the store's row. */
  private long save(Sql sql, Device device, Totals totals, List<SegmentId> dropped)
      throws SQLException {
    StoreLimits.requireFew(totals.size);
    limits.requireLight(totals.weight);
    makeRoom(sql, totals.weight, device.others);
    String[] ids = Sql.texts(dropped, SegmentId::text);
    return sql.number(
        SAVE,
        device.key.device().text(),
        device.key.store(),
        totals.holding(),
        totals.size,
        totals.weight,
        LogPosition.START,
        ids.length <= MOST_DROPS_NOTED ? ids : new String[0],
        ids);
  }

  /**
   * Removes the device's least recently used stores until this one fits. They repair if they
   * return.
   */
  private void makeRoom(Sql sql, long own, List<Store> others) throws SQLException {
    for (Store other : limits.displaced(own, others, Store::weight)) {
      sql.execute("DELETE FROM store WHERE id = ?", other.id);
    }
  }

  private static List<Holding.Registered> add(
      Sql sql, long store, Additions additions, Set<SegmentId> known) throws SQLException {
    Map<SegmentId, Holds.Added> distinct = new LinkedHashMap<>();
    additions.segments().forEach(each -> distinct.put(each.id(), new Holds.Added(store, each)));
    Map<SegmentId, LogPosition> floors =
        new Holds(sql, additions).upsert(List.copyOf(distinct.values()), known);
    return additions.segments().stream()
        .map(
            each ->
                new Holding.Registered(each.id(), Objects.requireNonNull(floors.get(each.id()))))
        .toList();
  }

  private static Map<SegmentId, Held> joining(Additions additions) {
    Map<SegmentId, Held> joining = new HashMap<>();
    additions.segments().forEach(each -> joining.put(each.id(), new Held(each.weight(), true)));
    return joining;
  }

  private static Map<SegmentId, Held> held(Sql sql, String query, Object... arguments)
      throws SQLException {
    return sql
        .list(
            query,
            row ->
                Map.entry(
                    new SegmentId(row.getString(1)), new Held(row.getInt(2), row.getBoolean(3))),
            arguments)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  private static Failure unknownHolding() {
    return ErrorCode.CONFLICT.because(
        "the store's segments are not those that the change was made for: state them all with PUT");
  }

  private static List<SegmentId> without(Collection<SegmentId> ids, Set<SegmentId> unwanted) {
    return ids.stream().filter(id -> !unwanted.contains(id)).toList();
  }
}

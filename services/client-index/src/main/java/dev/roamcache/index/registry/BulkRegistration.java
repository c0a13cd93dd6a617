package dev.roamcache.index.registry;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.segment.SegmentDefinition;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.protocol.wire.SegmentId;
import dev.roamcache.server.table.PublishedTable;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Registers many new devices in one transaction, by the same checks and rows as one at a time. */
@Singleton
public final class BulkRegistration {
  private static final int MOST_STORES = 1000;

  private static final String INSERT =
      """
      INSERT INTO store (device, name, holding, size, weight, position, seen_at)
      SELECT added.*, (SELECT begun FROM progress), now()
      FROM unnest(?::text[], ?::text[], ?::text[], ?::int[], ?::bigint[]) added (device, name, holding, size, weight)
      WHERE (SELECT 1 FROM store WHERE store.device = added.device COLLATE "C" LIMIT 1) IS NULL
      ON CONFLICT DO NOTHING
      RETURNING device, id""";

  /**
   * The first store of a device.
   *
   * @param claims those of its token that access rules use
   */
  public record NewStore(
      String device, String store, @Nullable Map<String, Object> claims, List<Segment> add) {}

  /**
   * What the stores need in order to sync.
   *
   * @param holdings for each store in order, the digest of its segments
   * @param from the position from which all are served
   */
  public record NewHoldings(List<String> holdings, LogPosition from) {}

  private record Checked(StoreKey key, List<SegmentDefinition.Measured> segments) {
    String holding() {
      return SegmentId.digest(segments.stream().map(SegmentDefinition.Measured::id).toList());
    }

    long weight() {
      return segments.stream().mapToLong(SegmentDefinition.Measured::weight).sum();
    }
  }

  private final StateDatabase database;
  private final Definitions definitions;
  private final StoreLimits limits;

  BulkRegistration(StateDatabase database, Definitions definitions, IndexSettings settings) {
    this.database = database;
    this.definitions = definitions;
    this.limits = StoreLimits.of(settings);
  }

  /** Registers all the stores, or none if any of their devices is known. */
  public NewHoldings register(List<NewStore> stores) {
    if (stores.size() > MOST_STORES) {
      throw ErrorCode.LIMIT.because("one call may register " + MOST_STORES + " stores at most");
    }
    Map<String, PublishedTable> tables = new HashMap<>();
    List<Checked> checked = stores.stream().map(store -> checked(store, tables)).toList();
    List<String> holdings = checked.stream().map(Checked::holding).toList();
    Additions additions =
        new Additions(checked.stream().flatMap(store -> store.segments.stream()).toList(), tables);
    return new NewHoldings(
        holdings, database.transact(sql -> write(sql, checked, holdings, additions)));
  }

  private Checked checked(NewStore store, Map<String, PublishedTable> tables) {
    StoreLimits.requireFew(store.add.size());
    Map<String, Object> claims = new HashMap<>(Objects.requireNonNullElse(store.claims, Map.of()));
    claims.put("sub", store.device);
    Checked checked =
        new Checked(
            StoreKey.of(store.device, store.store),
            List.copyOf(new LinkedHashSet<>(definitions.checked(store.add, claims, tables))));
    limits.requireLight(checked.weight());
    return checked;
  }

  private static LogPosition write(
      Sql sql, List<Checked> stores, List<String> holdings, Additions additions)
      throws SQLException {
    sql.execute("SELECT pg_advisory_xact_lock_shared(" + Sql.QUEUE_LOCK + ")");
    Map<String, Long> ids = new HashMap<>();
    sql.list(
            INSERT,
            row -> Map.entry(row.getString(1), row.getLong(2)),
            Sql.texts(stores, store -> store.key.device().text()),
            Sql.texts(stores, store -> store.key.store()),
            holdings.toArray(String[]::new),
            stores.stream().mapToInt(store -> store.segments.size()).toArray(),
            stores.stream().mapToLong(Checked::weight).toArray())
        .forEach(row -> ids.put(row.getKey(), row.getValue()));
    List<Holds.Added> added = new ArrayList<>();
    for (Checked store : stores) {
      Long id = ids.remove(store.key.device().text());
      if (id == null) {
        throw ErrorCode.CONFLICT.because(
            "device " + Input.quoted(store.key.device().text()) + " already has a store");
      }
      store.segments.forEach(segment -> added.add(new Holds.Added(id, segment)));
    }
    new Holds(sql, additions).insert(added);
    return sql.list("SELECT begun FROM progress", row -> Sql.position(row, "begun")).get(0);
  }
}

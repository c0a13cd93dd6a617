package dev.roamcache.index.registry;

import dev.roamcache.index.log.Floor;
import dev.roamcache.index.queue.Queues;
import dev.roamcache.index.routing.RouteUpkeep;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.segment.Segments;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.value.Digest;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.SegmentId;
import jakarta.inject.Singleton;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a store's registration from the database: all of it, or what has changed of one. */
@Singleton
public final class HoldingReader {
  private static final String LOAD =
      """
      SELECT holding, dropped, segment, hold.table_id, turn, hold.weight, view, condition, columns, rule,
        hold.floor, route.floor AS table_floor, cause, definition AS published
      FROM store
      LEFT JOIN hold ON hold.store = store.id AND turn > ?
      LEFT JOIN route ON route.number = hold.route
      LEFT JOIN published ON published.table_id = route.table_id
      WHERE device = ? AND name = ?""";

  private static final String IDS =
      "SELECT segment FROM store JOIN hold ON hold.store = store.id WHERE device = ? AND name = ?";

  /**
   * A store's digest, what it dropped last, and the segments that it registered after some turn.
   */
  private record News(String holding, Set<SegmentId> dropped, List<Registration.Held> held) {}

  private final StateDatabase database;
  private final Segments segments;
  private final RouteUpkeep routes;

  HoldingReader(StateDatabase database, Segments segments, RouteUpkeep routes) {
    this.database = database;
    this.segments = segments;
    this.routes = routes;
  }

  /**
   * The registration, or null if the store is unknown.
   *
   * @param position the store's, to explain why a segment is gone
   * @param known an earlier registration of the store, to build on
   */
  public @Nullable Registration read(
      StoreKey key, LogPosition position, @Nullable Registration known) {
    return database.call(sql -> Optional.ofNullable(read(sql, key, position, known))).orElse(null);
  }

  private @Nullable Registration read(
      Sql sql, StoreKey key, LogPosition position, @Nullable Registration known)
      throws SQLException {
    News news = news(sql, key, position, known == null ? 0 : known.turn());
    if (news == null) {
      return null;
    }
    if (known == null) {
      return Registration.empty().with(news.held);
    }
    Registration next = known.with(news.held);
    if (!next.holding().equals(news.holding) && !news.dropped.isEmpty()) {
      next = next.without(news.dropped);
    }
    if (!next.holding().equals(news.holding)) {
      next =
          next.only(
              Set.copyOf(
                  sql.list(
                      IDS,
                      row -> new SegmentId(row.getString(1)),
                      key.device().text(),
                      key.store())));
    }
    boolean sound =
        next.holding().equals(news.holding) && news.held.stream().noneMatch(known::isOutdatedBy);
    return sound ? next : read(sql, key, position, null);
  }

  private @Nullable News news(Sql sql, StoreKey key, LogPosition position, long after)
      throws SQLException {
    List<Registration.Held> held = new ArrayList<>();
    Set<SegmentId> dropped = new HashSet<>();
    Map<String, Floor> gone = new HashMap<>();
    List<String> holdings =
        sql.list(
            LOAD,
            row -> {
              Array last = held.isEmpty() ? row.getArray("dropped") : null;
              for (String id : last == null ? new String[0] : (String[]) last.getArray()) {
                dropped.add(new SegmentId(id));
              }
              String table = row.getString("table_id");
              if (table != null && row.getString("published") != null) {
                CompiledSegment segment = segments.read(row);
                routes.note(segment);
                held.add(held(row, segment, floorOf(row)));
              } else if (table != null) {
                if (!gone.containsKey(table)) {
                  gone.put(table, new Floor(position, Queues.whyGone(sql, table, position)));
                }
                held.add(held(row, null, Objects.requireNonNull(gone.get(table))));
              }
              return row.getString("holding");
            },
            after,
            key.device().text(),
            key.store());
    return holdings.isEmpty() ? null : new News(holdings.get(0), dropped, held);
  }

  private static Floor floorOf(ResultSet row) throws SQLException {
    return new Floor(Sql.position(row, "table_floor"), row.getString("cause"))
        .max(new Floor(Sql.position(row, "floor"), Floor.lateStart(row.getString("table_id"))));
  }

  private static Registration.Held held(
      ResultSet row, @Nullable CompiledSegment segment, Floor floor) throws SQLException {
    SegmentId id = segment == null ? new SegmentId(row.getString("segment")) : segment.id();
    return new Registration.Held(
        id,
        Digest.of(id.text()),
        row.getLong("turn"),
        row.getLong("weight"),
        row.getString("table_id"),
        segment,
        floor);
  }
}

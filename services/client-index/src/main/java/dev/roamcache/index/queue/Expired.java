package dev.roamcache.index.queue;

import dev.roamcache.index.routing.RoutingKeys;
import dev.roamcache.index.routing.TableRoutes;
import dev.roamcache.index.state.Sql;
import dev.roamcache.protocol.wire.LogPosition;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The last transaction that expired under each of some keys, so that a store whose keys were quiet
 * needs no repair however long it was away. A route's keys share 2^20 buckets, which bounds what is
 * kept. Sharing one can cost a needless repair, and never a change.
 */
public final class Expired {
  private static final int SHARED_BITS = 12;

  private static final String RECORD =
      """
      INSERT INTO expired
      SELECT bucket, position
      FROM (SELECT key >> 12 AS bucket, max(last_seq) AS seq FROM queue_%1$d
            WHERE key >> 32 IN (SELECT number FROM route) GROUP BY 1) newest
      JOIN entry_%1$d USING (seq)
      ORDER BY bucket
      ON CONFLICT (bucket) DO UPDATE SET position = excluded.position""";

  private final Map<Long, LogPosition> buckets;

  private Expired(Map<Long, LogPosition> buckets) {
    this.buckets = buckets;
  }

  /** Notes the keys of the oldest part, in the transaction that empties it. */
  static void record(Sql sql, Part part) throws SQLException {
    sql.execute(Part.naming(RECORD, part.number()));
  }

  static Expired read(Sql sql, Collection<Long> keys) throws SQLException {
    return new Expired(
        sql
            .list(
                "SELECT bucket, position FROM expired WHERE bucket = ANY (?)",
                row -> Map.entry(row.getLong(1), Sql.position(row, "position")),
                (Object) keys.stream().mapToLong(key -> key >> SHARED_BITS).distinct().toArray())
            .stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  /**
   * For each of a table's segments, the oldest position from which a {@link QueueReader} serves it.
   */
  public static List<LogPosition> floors(
      Sql sql, TableRoutes routes, List<@Nullable RoutingKeys> segments) throws SQLException {
    List<TableRoutes.@Nullable Keyed> keyed = new ArrayList<>();
    Set<Long> keys = new HashSet<>(Set.of(routes.tableKey()));
    for (RoutingKeys segment : segments) {
      TableRoutes.Keyed own = routes.keyed(segment);
      keyed.add(own);
      keys.addAll(own == null ? Set.of() : own.keys());
    }
    Expired expired = read(sql, keys);
    LogPosition ofTable = expired.last(Set.of(routes.tableKey()));
    List<LogPosition> floors = new ArrayList<>();
    for (TableRoutes.Keyed own : keyed) {
      // Until its routes began, a segment is served from the table's key.
      LogPosition floor =
          own == null
              ? ofTable
              : expired.last(own.keys()).max(Collections.min(List.of(ofTable, own.since())));
      floors.add(floor.max(routes.own().floor().position()));
    }
    return floors;
  }

  LogPosition last(Collection<Long> keys) {
    LogPosition last = LogPosition.START;
    for (long key : keys) {
      last = last.max(buckets.getOrDefault(key >> SHARED_BITS, last));
    }
    return last;
  }
}

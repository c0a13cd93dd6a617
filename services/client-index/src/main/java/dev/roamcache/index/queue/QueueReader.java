package dev.roamcache.index.queue;

import dev.roamcache.index.log.Address;
import dev.roamcache.index.log.Batch;
import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.RepairNeeded;
import dev.roamcache.index.routing.Routes;
import dev.roamcache.index.routing.RoutingKeys;
import dev.roamcache.index.routing.TableRoutes;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.json.Json;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the stored entries that may touch some segments: those under their routing keys. It is for
 * one thread, and its caller filters the rows.
 */
public final class QueueReader {
  private static final int BATCH_ENTRIES = 500;
  private static final int BATCH_BYTES = 256 << 10;

  private static final String START =
      "SELECT seq FROM entry_%1$d WHERE (position, ending) > (?::log_position, ?) ORDER BY position, ending LIMIT 1";

  /**
   * The bound on seq leaves out what a part gained if it has since been emptied and opened again.
   */
  private static final String NEXT_ENTRIES =
      "WITH start AS MATERIALIZED ("
          + START
          + "),"
          + """
          next AS (
            SELECT DISTINCT seq FROM unnest(?::bigint[]) wanted (key), LATERAL (
              SELECT seq FROM (
                SELECT unnest(entries) AS seq FROM (
                  SELECT entries FROM queue_%1$d
                  WHERE key = wanted.key AND last_seq >= (SELECT seq FROM start) ORDER BY last_seq
                ) stretches
              ) listed WHERE seq >= (SELECT seq FROM start) LIMIT ?
            ) own WHERE seq <= ? ORDER BY seq LIMIT ?)
          SELECT CASE WHEN sum(octet_length(body)) OVER (ORDER BY seq) - octet_length(body) < ? THEN body END,
            position <= ?
          FROM entry_%1$d WHERE seq = ANY (ARRAY(SELECT seq FROM next)) ORDER BY seq""";

  private static final String COUNT =
      "WITH start AS MATERIALIZED ("
          + START
          + ")"
          + """
          SELECT count(*) FROM (
            SELECT unnest(entries) FROM queue_%1$d
            WHERE key = ANY (?) AND last_seq >= (SELECT seq FROM start) LIMIT ?) counted""";

  /** An entry's body, unless the batch is full before it. */
  private record Found(byte @Nullable [] body, boolean inRange) {}

  private final StateDatabase database;
  private final Map<String, List<@Nullable RoutingKeys>> segments = new HashMap<>();

  QueueReader(StateDatabase database, List<CompiledSegment> held) {
    this.database = database;
    for (CompiledSegment segment : held) {
      segments
          .computeIfAbsent(segment.table().id(), table -> new ArrayList<>())
          .add(RoutingKeys.of(segment));
    }
  }

  /**
   * The next entries.
   *
   * @throws RepairNeeded if a queue is not complete from there
   */
  public Batch read(Address from, LogPosition upTo) {
    return database.call(
        sql -> {
          // The head, the floors and what has expired only rise, so this order needs no common
          // snapshot.
          LogPosition head = Progress.head(sql);
          Map<String, TableRoutes> routes = new Routes(sql).of(segments.keySet());
          for (String table : segments.keySet()) {
            TableRoutes own = routes.get(table);
            if (own == null) {
              throw new RepairNeeded(Queues.whyGone(sql, table, from.position()));
            }
            own.own().floor().require(from);
          }
          Map<String, Set<Long>> keys = keysFrom(from, routes);
          Batch batch = next(sql, all(keys), from, head.reaches(upTo) ? upTo : head);
          requireUnexpired(sql, keys, routes, from);
          return batch;
        });
  }

  /** The next of the entries that are still stored, whatever is missing. */
  public Batch peek(Address from, LogPosition upTo) {
    return database.call(
        sql -> next(sql, all(keysFrom(from, new Routes(sql).of(segments.keySet()))), from, upTo));
  }

  /** Whether more than about this many entries wait under the keys of these tables. */
  public boolean exceeds(int limit, Set<String> tables, Address from) {
    return database.call(
        sql -> {
          long[] keys = array(all(keysFrom(from, new Routes(sql).of(tables))));
          long count = 0;
          for (Part part : Part.all(sql)) {
            if (count <= limit && part.hasAfter(from)) {
              count +=
                  sql.number(
                      Part.naming(COUNT, part.number()),
                      from.position(),
                      from.done(),
                      keys,
                      limit + 1L - count);
            }
          }
          return count > limit;
        });
  }

  private Map<String, Set<Long>> keysFrom(Address from, Map<String, TableRoutes> routes) {
    Map<String, Set<Long>> keys = new HashMap<>();
    routes.forEach(
        (table, own) ->
            keys.put(table, own.keysFrom(from, segments.getOrDefault(table, List.of()))));
    return keys;
  }

  private static Batch next(Sql sql, List<Long> keys, Address from, LogPosition end)
      throws SQLException {
    if (from.reaches(end)) {
      return new Batch(List.of(), from);
    }
    List<Part> parts = Part.all(sql).stream().filter(part -> part.hasAfter(from)).toList();
    for (int i = 0; i < parts.size(); i++) {
      List<Found> found = find(sql, parts.get(i), keys, from, end);
      List<Entry> entries = new ArrayList<>();
      for (Found each : found) {
        if (!each.inRange) {
          return new Batch(entries, Address.after(end));
        }
        if (each.body == null) {
          break;
        }
        entries.add(Json.read(each.body, Entry.class));
      }
      if (!entries.isEmpty()) {
        boolean all =
            i == parts.size() - 1 && entries.size() == found.size() && found.size() < BATCH_ENTRIES;
        return new Batch(entries, all ? Address.after(end) : entries.get(entries.size() - 1).end());
      }
    }
    return new Batch(List.of(), Address.after(end));
  }

  private static List<Found> find(
      Sql sql, Part part, List<Long> keys, Address from, LogPosition end) throws SQLException {
    return sql.list(
        Part.naming(NEXT_ENTRIES, part.number()),
        row -> new Found(row.getBytes(1), row.getBoolean(2)),
        from.position(),
        from.done(),
        array(keys),
        BATCH_ENTRIES,
        part.lastSeq(),
        BATCH_ENTRIES,
        BATCH_BYTES,
        end);
  }

  /** A route that has ended took along what it knew of expiry, so the routes are read once more. */
  private static void requireUnexpired(
      Sql sql, Map<String, Set<Long>> keys, Map<String, TableRoutes> routes, Address from)
      throws SQLException {
    Expired expired = Expired.read(sql, all(keys));
    Map<String, TableRoutes> now = new Routes(sql).of(routes.keySet());
    for (Map.Entry<String, Set<Long>> table : keys.entrySet()) {
      TableRoutes own = now.get(table.getKey());
      if (own == null || !own.hasRoutesOf(table.getValue())) {
        throw new RepairNeeded(Queues.whyGone(sql, table.getKey(), from.position()));
      }
      if (!from.reaches(expired.last(table.getValue()))) {
        throw new RepairNeeded(
            "the queue of table " + table.getKey() + " expired while the device was away");
      }
    }
  }

  private static List<Long> all(Map<String, Set<Long>> keys) {
    return keys.values().stream().flatMap(Set::stream).toList();
  }

  private static long[] array(List<Long> keys) {
    return keys.stream().mapToLong(Long::longValue).sorted().toArray();
  }
}

package dev.roamcache.index.routing;

import dev.roamcache.index.log.Address;
import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.Floor;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.change.Change;
import dev.roamcache.server.change.RowChange;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one table's changes are filed under: for each routed column, the value in the old
 * row and in the new; and the table's own key, for segments that those cannot serve.
 *
 * @param own the route of the table itself
 */
public record TableRoutes(Route own, Map<String, Route> columns) {
  private static final int ENTRY_ROWS = 500;

  /** A store reads whole entries, so one is cut before it mixes the rows of many keys. */
  private static final int ENTRY_KEYS = 128;

  /** A route has every change after its floor, and serves nothing before. */
  public record Route(int number, Floor floor) {
    long key(int hash) {
      return (long) number << Integer.SIZE | Integer.toUnsignedLong(hash);
    }
  }

  /** An entry, and the keys to file it under. */
  public record Filed(Entry entry, Set<Long> keys) {}

  /** The keys that have all of a segment's changes after a position. */
  public record Keyed(Set<Long> keys, LogPosition since) {}

  /** Has every change to the table. */
  public long tableKey() {
    return own.key(0);
  }

  /** Has the changes that list no rows, and so concern every segment. */
  private long truncationKey() {
    return own.key(Integer.MIN_VALUE);
  }

  /** Whether each of these keys is of a route that is here. */
  public boolean hasRoutesOf(Set<Long> keys) {
    Set<Integer> numbers = new HashSet<>(Set.of(own.number));
    columns.values().forEach(route -> numbers.add(route.number));
    return keys.stream().allMatch(key -> numbers.contains((int) (key >> Integer.SIZE)));
  }

  /** Null unless all the columns are routed. */
  public @Nullable Keyed keyed(@Nullable RoutingKeys wanted) {
    if (wanted == null) {
      return null;
    }
    Set<Long> keys = new HashSet<>(Set.of(truncationKey()));
    LogPosition since = LogPosition.START;
    for (RoutingKeys.Key key : wanted.keys()) {
      Route route = columns.get(key.column());
      if (route == null) {
        return null;
      }
      keys.add(route.key(key.hash()));
      since = since.max(route.floor().position());
    }
    return new Keyed(keys, since);
  }

  /** The keys under which lie all the changes to some segments after an address. */
  public Set<Long> keysFrom(Address from, List<@Nullable RoutingKeys> segments) {
    Set<Long> keys = new HashSet<>();
    for (RoutingKeys segment : segments) {
      Keyed keyed = keyed(segment);
      if (keyed == null || !from.reaches(keyed.since)) {
        return Set.of(tableKey());
      }
      keys.addAll(keyed.keys);
    }
    return keys;
  }

  /** Cuts an entry into runs of rows, each with its keys. Throws if a value is not of its type. */
  public List<Filed> file(Entry entry, Table table) {
    if (!(entry.change() instanceof Change.Rows change)) {
      return List.of(new Filed(entry, Set.of(tableKey(), truncationKey())));
    }
    List<Filed> runs = new ArrayList<>();
    List<RowChange> rows = change.rows();
    Set<Long> keys = new HashSet<>();
    List<Routed> routed = routed(change.columns(), table);
    for (int first = 0, next = 0; next < rows.size(); ) {
      RowChange row = rows.get(next++);
      for (Routed column : routed) {
        column.addKey(row.before(), keys);
        column.addKey(row.after(), keys);
      }
      if (next == rows.size() || next - first == ENTRY_ROWS || keys.size() >= ENTRY_KEYS) {
        keys.add(tableKey());
        runs.add(new Filed(entry.withRows(first, rows.subList(first, next)), keys));
        keys = new HashSet<>();
        first = next;
      }
    }
    return runs;
  }

  /** No condition on a column selects a row that lacks it, so such a column needs no key. */
  private List<Routed> routed(List<String> names, Table table) {
    List<Routed> routed = new ArrayList<>();
    columns.forEach(
        (name, route) -> {
          int index = names.indexOf(name);
          if (index >= 0) {
            routed.add(new Routed(route, index, table.column(name).type()));
          }
        });
    return routed;
  }

  private record Routed(Route route, int index, DataType type) {
    void addKey(@Nullable List<@Nullable String> image, Set<Long> keys) {
      if (image != null) {
        String value = image.get(index);
        keys.add(route.key(RoutingKeys.hash(value == null ? null : type.ordinal(value))));
      }
    }
  }
}

package dev.roamcache.index.segment;

import dev.roamcache.index.log.Entry;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.matching.SegmentFilter;
import dev.roamcache.protocol.matching.SegmentIndex;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.server.change.Change;
import dev.roamcache.server.table.PublishedTable;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Finds which of many segments, over all tables, a change touches.
 *
 * @param <V> what its owner keeps for each segment
 */
public final class Matcher<V> {
  private static final Logger LOG = Logger.getLogger(Matcher.class);

  /** The segments of one table that were made for one definition of it. */
  private final class Group {
    final SegmentIndex index;
    final Map<SegmentFilter, V> values = new HashMap<>();

    Group(Table table) {
      index = new SegmentIndex(table);
    }
  }

  private final Map<String, Map<PublishedTable, Group>> tables = new HashMap<>();

  public V computeIfAbsent(CompiledSegment segment, Supplier<V> value) {
    Group group =
        tables
            .computeIfAbsent(segment.table().id(), table -> new IdentityHashMap<>(2))
            .computeIfAbsent(segment.published(), published -> new Group(published.table()));
    return group.values.computeIfAbsent(
        segment.filter(),
        filter -> {
          group.index.add(filter);
          return value.get();
        });
  }

  /** Forgets a segment if its value says so, and tells whether it did. */
  public boolean removeIf(CompiledSegment segment, Predicate<V> unused) {
    Map<PublishedTable, Group> groups = tables.get(segment.table().id());
    Group group = groups == null ? null : groups.get(segment.published());
    V value = group == null ? null : group.values.get(segment.filter());
    if (groups == null || group == null || value == null || !unused.test(value)) {
      return false;
    }
    group.values.remove(segment.filter());
    group.index.remove(segment.filter());
    if (group.values.isEmpty()) {
      groups.remove(segment.published());
    }
    if (groups.isEmpty()) {
      tables.remove(segment.table().id());
    }
    return true;
  }

  /** Whether the entry has rows that some segment of its table was not made for. */
  public boolean isForeign(Entry entry) {
    if (entry.change() instanceof Change.Rows rows) {
      for (PublishedTable published : groupsOf(entry).keySet()) {
        if (published.revision() != rows.revision()) {
          return true;
        }
      }
    }
    return false;
  }

  /** The values of every segment of the entry's table. */
  public List<V> all(Entry entry) {
    return groupsOf(entry).values().stream()
        .flatMap(group -> group.values.values().stream())
        .toList();
  }

  /**
   * For each row of an entry that is not foreign, in order, the values of the segments that select
   * it before or after. Nothing is given if the table has no segments.
   *
   * @return false if a value could not be read as its column's type, which must not stop the log
   */
  public boolean forEachRow(Entry entry, Consumer<List<V>> action) {
    Collection<Group> groups = groupsOf(entry).values();
    try {
      if (!groups.isEmpty()) {
        match(entry, groups, action);
      }
      return true;
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException | Failure e) {
      // The message may quote the value, so it stays out of the log.
      LOG.errorf(
          "A row of %s at %s cannot be matched (%s). Devices that hold the table will repair.",
          entry.table(), entry.position(), e.getClass().getSimpleName());
      return false;
    }
  }

  private void match(Entry entry, Collection<Group> groups, Consumer<List<V>> action) {
    entry.forEachRow(
        (before, after) -> {
          List<V> touched = new ArrayList<>();
          for (Group group : groups) {
            Set<SegmentFilter> hits = new HashSet<>();
            if (before != null) {
              group.index.match(before, hits);
            }
            if (after != null) {
              group.index.match(after, hits);
            }
            hits.forEach(hit -> touched.add(group.values.get(hit)));
          }
          action.accept(touched);
        });
  }

  private Map<PublishedTable, Group> groupsOf(Entry entry) {
    return tables.getOrDefault(entry.table(), Map.of());
  }
}

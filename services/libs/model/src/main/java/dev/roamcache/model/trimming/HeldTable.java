package dev.roamcache.model.trimming;

import dev.roamcache.model.matching.SegmentFilter;
import dev.roamcache.model.matching.SegmentIndex;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Columns;
import dev.roamcache.model.value.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one device holds of one table. Safe to share between threads. */
public final class HeldTable {
  /** Up to this many segments are quicker to test than to index. */
  private static final int FEW = 8;

  private final Table table;
  private final Predicate rule;
  private final List<SegmentFilter> segments;
  private final List<SegmentFilter> loading;
  private final @Nullable SegmentIndex index;

  /**
   * Describes a device's holding.
   *
   * @param rule the rows that the device may see, which is already part of each segment
   * @param loading those of the segments whose snapshot is not yet settled
   */
  public HeldTable(
      Table table, Predicate rule, List<SegmentFilter> segments, List<SegmentFilter> loading) {
    this.table = table;
    this.rule = rule;
    this.segments = segments;
    this.loading = loading;
    this.index = segments.size() > FEW ? new SegmentIndex(table) : null;
    if (index != null) {
      segments.forEach(index::add);
    }
  }

  public Table table() {
    return table;
  }

  /** Whether the device's rows may be newer than its position, so that no statement is safe. */
  public boolean isLoading() {
    return !loading.isEmpty();
  }

  Predicate rule() {
    return rule;
  }

  /** What the device holds of a version of a row; null if nothing, or if there is no such row. */
  @Nullable Image imageOf(@Nullable Row row) {
    if (row == null) {
      return null;
    }
    Columns union = null;
    boolean unsettled = false;
    for (SegmentFilter segment : index == null ? segments : hits(index, row)) {
      if (index != null || segment.selects(row)) {
        union = union == null ? segment.columns() : union(union, segment.columns());
        unsettled |= loading.contains(segment);
      }
    }
    return union == null ? null : new Image(row, union, unsettled);
  }

  /** Whether any segment has this column. */
  boolean hasColumn(String column) {
    return segments.stream().anyMatch(segment -> segment.columns().indexOf(column) >= 0);
  }

  private static Set<SegmentFilter> hits(SegmentIndex index, Row row) {
    Set<SegmentFilter> hits = new HashSet<>();
    index.match(row, hits);
    return hits;
  }

  private Columns union(Columns a, Columns b) {
    if (a == b || a.containsAll(b.names())) {
      return a;
    }
    return Columns.of(
        table.columnNames().stream().filter(n -> a.indexOf(n) >= 0 || b.indexOf(n) >= 0).toList());
  }
}

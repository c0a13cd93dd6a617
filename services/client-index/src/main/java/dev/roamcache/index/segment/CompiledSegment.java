package dev.roamcache.index.segment;

import dev.roamcache.model.matching.SegmentFilter;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.schema.PublishedTable;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.wire.SegmentId;

/** A registered segment, ready to match rows. */
public record CompiledSegment(
    SegmentId id, String view, PublishedTable published, Predicate rule, SegmentFilter filter) {
  public Table table() {
    return published.table();
  }
}

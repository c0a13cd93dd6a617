package dev.roamcache.index.segment;

import dev.roamcache.protocol.matching.SegmentFilter;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.wire.SegmentId;
import dev.roamcache.server.table.PublishedTable;

/**
 * A registered segment, ready to match rows.
 *
 * @param weight about how many bytes of memory it takes
 */
public record CompiledSegment(
    SegmentId id,
    String view,
    PublishedTable published,
    Predicate rule,
    SegmentFilter filter,
    int weight) {
  public Table table() {
    return published.table();
  }
}

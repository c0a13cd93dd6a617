package dev.roamcache.index.registry;

import dev.roamcache.index.log.Floor;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.model.trimming.HeldTable;
import dev.roamcache.model.wire.SegmentId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The segments that a request is served from.
 *
 * @param tables the same segments, by table
 * @param floor the highest of their floors when they were read
 */
public record Interest(List<CompiledSegment> segments, Map<String, Shape> tables, Floor floor) {
  /** What is held of one table, and the revision that its rows must have. */
  public record Shape(HeldTable held, long revision) {}

  public static Interest of(List<CompiledSegment> segments, Set<SegmentId> loading, Floor floor) {
    Map<String, Shape> tables = new HashMap<>();
    segments.stream()
        .collect(Collectors.groupingBy(segment -> segment.table().id()))
        .forEach(
            (table, own) -> {
              CompiledSegment any = own.get(0);
              HeldTable held =
                  new HeldTable(
                      any.table(),
                      any.rule(),
                      own.stream().map(CompiledSegment::filter).toList(),
                      own.stream()
                          .filter(segment -> loading.contains(segment.id()))
                          .map(CompiledSegment::filter)
                          .toList());
              tables.put(table, new Shape(held, any.published().revision()));
            });
    return new Interest(List.copyOf(segments), Map.copyOf(tables), floor);
  }
}

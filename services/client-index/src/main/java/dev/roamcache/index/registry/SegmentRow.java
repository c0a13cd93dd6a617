package dev.roamcache.index.registry;

import dev.roamcache.index.segment.SegmentDefinition;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A segment that some store holds. */
@Entity
@Table(name = "segment")
public class SegmentRow extends PanacheEntityBase {
  @Id public String id;
  public String tableId;

  /** A {@link SegmentDefinition} as JSON. */
  public String definition;

  public long weight;

  /** The position after which its queue has every change. */
  public String floor;

  /** Those of these segments that exist, by id. */
  public static Map<String, SegmentRow> byId(Collection<String> ids) {
    List<SegmentRow> found = ids.isEmpty() ? List.of() : list("id in ?1", ids);
    return found.stream().collect(Collectors.toMap(row -> row.id, row -> row));
  }
}

package dev.roamcache.client.internal.cache;

import dev.roamcache.model.predicate.RowFilter;
import dev.roamcache.model.predicate.Slices;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.schema.TableView;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.wire.SegmentId;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables that a device knows, and the segments that it holds of them. Immutable. */
public final class Holdings {
  private final Map<String, TableView> views;
  private final List<Held> held;
  private final Map<String, List<Held>> byTable;
  private final Map<String, Slices> slices = new ConcurrentHashMap<>();
  private final Map<SegmentId, RowFilter> filters = new ConcurrentHashMap<>();
  private final String digest;

  public Holdings(Collection<TableView> views, List<Held> held) {
    this(views.stream().collect(Collectors.toMap(view -> view.table().id(), view -> view)), held);
  }

  private Holdings(Map<String, TableView> views, List<Held> held) {
    this.views = views;
    this.held = List.copyOf(held);
    byTable = held.stream().collect(Collectors.groupingBy(Held::table));
    digest = SegmentId.digest(Held.ids(held));
  }

  /** The same tables with other segments. */
  public Holdings holding(List<Held> segments) {
    return new Holdings(views, segments);
  }

  public Map<String, TableView> views() {
    return views;
  }

  public @Nullable Table find(String id) {
    TableView view = views.get(id);
    return view == null ? null : view.table();
  }

  public Table table(String id) {
    return Objects.requireNonNull(find(id), id);
  }

  public List<Held> held() {
    return held;
  }

  public List<Held> held(String table) {
    return byTable.getOrDefault(table, List.of());
  }

  public Set<String> heldTables() {
    return byTable.keySet();
  }

  /** {@link SegmentId#digest} of the segments. */
  public String digest() {
    return digest;
  }

  @Nullable Held evictableHolder(String table, Row row) {
    for (Held each : held(table)) {
      if (each.owner() == null
          && filters
              .computeIfAbsent(each.id(), id -> RowFilter.of(each.segment().where(), table(table)))
              .selects(row)) {
        return each;
      }
    }
    return null;
  }

  public Slices slices(String table) {
    return slices.computeIfAbsent(
        table,
        id ->
            new Slices(table(id), held(id).stream().map(each -> each.segment().slice()).toList()));
  }
}

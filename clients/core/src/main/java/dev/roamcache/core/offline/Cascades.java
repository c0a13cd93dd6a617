package dev.roamcache.core.offline;

import dev.roamcache.core.offline.Departures.Departure;
import dev.roamcache.core.replica.Holdings;
import dev.roamcache.core.replica.Need;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.predicate.RowFilter;
import dev.roamcache.protocol.schema.Reference;
import dev.roamcache.protocol.schema.Reference.Action;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.protocol.wire.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what foreign keys' actions make of rows whose parents have tentative writes. It does so
 * as rows are read, so it is right for those that arrive after the write too. One serves one read,
 * under the store's lock.
 */
public final class Cascades {
  private static final long NEVER = Long.MAX_VALUE;
  private static final int DEEPEST = 200;
  private static final int MOST_LISTED = 2000;

  /**
   * What has become of a row.
   *
   * @param row null if it is gone
   * @param goneAt when it went
   * @param sure false if the device lacks something that it takes to tell
   */
  public record Fate(@Nullable Row row, long goneAt, boolean sure) {}

  private record Place(String table, RowKey key, long madeAt) {}

  private final Store store;
  private final Holdings holdings;
  private final OfflineLog log;
  private final Effects own;
  private final Reach reach;
  private final Map<Place, Fate> parents = new HashMap<>();
  private final Map<String, Set<Row>> lacking = new HashMap<>();
  private int depth;

  public Cascades(Store store, Holdings holdings, OfflineLog log, Effects own) {
    this.store = store;
    this.holdings = holdings;
    this.log = log;
    this.own = own;
    reach = new Reach(holdings, List.of(log.departures(), own.departures()));
  }

  /** The columns that decide the fate of a table's rows. */
  public Set<String> columns(String table) {
    Set<String> columns = new HashSet<>();
    reach.into(table).forEach(reference -> columns.addAll(reference.columns()));
    return columns;
  }

  /** The columns that an action may have set in rows of a table. */
  public Set<String> rewritten(String table) {
    return reach.rewritten(table);
  }

  public boolean reach(String table) {
    return !reach.into(table).isEmpty();
  }

  /** False if any row of the table may have changed in a way that the device cannot follow. */
  public boolean canFollow(String table) {
    return reach.into(table).stream().allMatch(reach::canFollow);
  }

  /** The fate of a row, which has its own tentative writes on top. */
  public Fate fate(Table table, Row row, @Nullable Effect effect) {
    Row now = row;
    long goneAt = NEVER;
    boolean sure = true;
    for (Reference reference : reach.into(table.id())) {
      if (!now.columns().containsAll(reference.columns())) {
        lack(table, row);
        sure = false;
      } else if (!reference.columns().isEmpty()) {
        Fate fate =
            follow(reference, table, now, effect == null ? 0 : effect.setAt(reference.columns()));
        now = Objects.requireNonNullElse(fate.row(), now);
        goneAt = Math.min(goneAt, fate.goneAt());
        sure &= fate.sure();
      }
    }
    return goneAt == NEVER ? new Fate(now, NEVER, sure) : new Fate(null, goneAt, true);
  }

  /** The rows whose columns would settle the fates that were not sure. */
  public List<Need> lacking() {
    List<Need> needs = new ArrayList<>();
    lacking.forEach(
        (id, rows) -> {
          Table table = holdings.table(id);
          Predicate where =
              rows.size() > MOST_LISTED ? Predicates.TRUE : Predicates.keys(table, rows);
          needs.add(
              new Need(
                  Objects.requireNonNull(holdings.views().get(id)),
                  Slice.covering(table, where, columns(id))));
        });
    return needs;
  }

  /** The rows that an action may have moved into a need from outside it. */
  public List<Need> movingInto(Need need) {
    Table table = need.table();
    Predicate where = need.slice().where();
    Predicate rest = Predicates.assuming(where, columns(table.id())::contains);
    List<Need> needs = new ArrayList<>();
    for (Reference reference : reach.into(table.id())) {
      List<String> columns = reference.columns();
      if (Collections.disjoint(Predicates.columns(where), columns) || !reach.canFollow(reference)) {
        continue;
      }
      boolean indirect = reach.mayRemove(reference.parent());
      List<Departure> direct = reach.departures(reference).toList();
      boolean entering =
          Stream.concat(
                  direct.stream(),
                  Stream.of(new Departure(0, Row.of(Map.of()), null)).filter(any -> indirect))
              .map(departure -> values(reference, table, departure))
              .filter(Objects::nonNull)
              .anyMatch(
                  values ->
                      RowFilter.of(Predicates.assuming(where, name -> !values.has(name)), table)
                          .selects(values));
      if (entering) {
        Predicate from =
            indirect || direct.size() > MOST_LISTED
                ? Predicates.TRUE
                : Predicates.listing(
                    table,
                    columns,
                    direct.stream().map(each -> asChild(reference, each.row())).toList());
        Set<String> held = columns(table.id());
        held.addAll(need.slice().columns());
        needs.add(new Need(need.view(), Slice.covering(table, Predicates.and(rest, from), held)));
      }
    }
    return needs;
  }

  /** Takes a row through what happened to its parent after it came to refer to it. */
  private Fate follow(Reference reference, Table table, Row start, long since) {
    Row row = start;
    boolean sure = true;
    for (long at = since; ; ) {
      List<String> values = Departures.values(table, reference.columns(), row);
      if (values == null) {
        return new Fate(row, NEVER, sure);
      }
      Departure next = reach.next(reference, values, at);
      if (next == null
          && reference.onDelete() != Action.NONE
          && reach.mayRemove(reference.parent())) {
        Fate parent = parent(reference, row, at);
        sure &= parent.sure();
        next =
            parent.row() == null && parent.goneAt() > at && parent.goneAt() != NEVER
                ? new Departure(parent.goneAt(), row, null)
                : null;
      }
      if (next == null) {
        return new Fate(row, NEVER, sure);
      }
      Row changed = values(reference, table, next);
      if (changed == null) {
        return new Fate(null, next.at(), true);
      }
      row = row.with(changed);
      at = next.at();
    }
  }

  private Fate parent(Reference reference, Row child, long since) {
    Table table = holdings.table(reference.parent());
    Fate unsure = new Fate(child, NEVER, false);
    boolean byKey = Set.copyOf(reference.parentColumns()).equals(Set.copyOf(table.key()));
    if (!byKey || depth == DEEPEST || !canFollow(table.id())) {
      return unsure;
    }
    Row named = Row.of(Columns.of(reference.parentColumns()), child.valuesOf(reference.columns()));
    RowKey key = table.keyOf(named);
    Effect effect = Effect.combined(log.effect(table.id(), key), own.get(table.id(), key));
    Row committed = store.get(table.id(), key);
    // A parent that was made after the child came to refer to its key replaces one that has gone.
    while (effect != null
        && effect.madeAt() > since
        && (committed != null || effect.earlier() != null)) {
      effect = effect.earlier();
    }
    Row row = effect == null ? committed : effect.over(committed);
    if (row == null) {
      lack(table, named);
      return unsure;
    }
    Place place = new Place(table.id(), key, effect == null ? 0 : effect.madeAt());
    // A row that is met again on the way up from itself cannot be the cause of its own end.
    Fate fate = parents.putIfAbsent(place, new Fate(row, NEVER, true));
    if (fate == null) {
      depth++;
      fate = fate(table, row, effect);
      depth--;
      parents.put(place, fate);
    }
    return fate;
  }

  /** What a departure puts in the referring columns; null if it deletes the row. */
  private static @Nullable Row values(Reference reference, Table table, Departure departure) {
    Row to = departure.to();
    Action action = to == null ? reference.onDelete() : reference.onUpdate();
    if (action == Action.CASCADE || action == Action.NONE) {
      return to == null ? null : asChild(reference, to);
    }
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    for (String column : to == null ? reference.cleared() : reference.columns()) {
      values.put(column, action == Action.SET_NULL ? null : table.column(column).constant());
    }
    return Row.of(values);
  }

  private static Row asChild(Reference reference, Row parent) {
    return Row.of(Columns.of(reference.columns()), parent.valuesOf(reference.parentColumns()));
  }

  private void lack(Table table, Row row) {
    lacking.computeIfAbsent(table.id(), id -> new LinkedHashSet<>()).add(row.only(table.key()));
  }
}

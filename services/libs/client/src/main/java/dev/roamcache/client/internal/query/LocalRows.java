package dev.roamcache.client.internal.query;

import dev.roamcache.client.QueryResult;
import dev.roamcache.client.internal.cache.Coverage;
import dev.roamcache.client.internal.cache.Need;
import dev.roamcache.client.internal.cache.Replica;
import dev.roamcache.client.internal.offline.Effect;
import dev.roamcache.client.internal.offline.Effects;
import dev.roamcache.client.internal.offline.OfflineLog;
import dev.roamcache.client.internal.store.Store;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.predicate.Predicates;
import dev.roamcache.model.predicate.RowFilter;
import dev.roamcache.model.schema.Column;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.value.RowKey;
import dev.roamcache.model.wire.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a need on the device, and says whether they are certain to be all. */
public final class LocalRows {
  private final Store store;
  private final Replica replica;
  private final OfflineLog log;

  public LocalRows(Store store, Replica replica, OfflineLog log) {
    this.store = store;
    this.replica = replica;
    this.log = log;
  }

  /**
   * Binds a statement and finds its rows, with nothing changing in between.
   *
   * @param own the writes of the open transaction
   * @param loaded needs known to be held, whether or not containment can show it
   * @param items where to look for the rows that no segment holds
   * @param partial whether the rows of a need are wanted even if they may not be all
   */
  Reading read(
      Supplier<Bound> binding,
      Effects own,
      Set<Need> loaded,
      @Nullable ItemRows items,
      QueryResult.Source source,
      boolean partial) {
    synchronized (store) {
      Bound statement = binding.get();
      return new Reading(
          statement,
          statement.needs().stream()
              .map(need -> find(need, own, loaded.contains(need), items, partial))
              .toList(),
          source);
    }
  }

  private Found find(
      Need need, Effects own, boolean loaded, @Nullable ItemRows items, boolean partial) {
    Found found = new Search(need, own, null, false).run(loaded, partial);
    String table = need.table().id();
    if (items == null || !items.carries(table)) {
      return found;
    }
    // A tentative write that rests on an item may have moved its row into a held range.
    boolean lacking = !found.lacking().isEmpty();
    boolean written = !log.writtenKeys(table).isEmpty() || !own.keys(table).isEmpty();
    return lacking || written ? new Search(need, own, items, lacking).run(loaded, partial) : found;
  }

  private final class Search {
    private final @Nullable ItemRows items;
    private final boolean uncovered;
    private long asOf;
    private final Need need;
    private final Effects own;
    private final Table table;
    private final String id;
    private final RowFilter filter;
    private final List<Row> rows = new ArrayList<>();
    private final List<Row> narrow = new ArrayList<>();
    private boolean tentative;
    private boolean guessed;

    Search(Need need, Effects own, @Nullable ItemRows items, boolean uncovered) {
      this.items = items;
      this.uncovered = uncovered;
      this.need = need;
      this.own = own;
      table = need.table();
      id = table.id();
      filter = RowFilter.of(need.slice().where(), table);
    }

    Found run(boolean loaded, boolean partial) {
      Map<RowKey, Row> keys = KeyLookup.keys(need.slice().where(), table);
      boolean allPresent = keys != null;
      if (keys != null) {
        for (Map.Entry<RowKey, Row> key : keys.entrySet()) {
          ItemRows.ItemRow item =
              items != null && uncovered ? items.find(need.view(), key.getValue()) : null;
          allPresent &=
              item == null
                  ? visit(key.getKey(), store.get(id, key.getKey()))
                  : visitItem(key.getKey(), item);
        }
      }
      List<Need> lacking = new ArrayList<>();
      boolean overlaps = true;
      if (allPresent) {
        rows.stream().findFirst().ifPresent(row -> replica.touch(id, row));
      } else if (!loaded) {
        Coverage coverage = replica.holdings().coverage(need);
        coverage.probe().forEach(replica::touch);
        overlaps = coverage.covered() || !coverage.probe().isEmpty();
        if (!coverage.covered()) {
          lacking.add(need);
        }
      }
      if (keys == null && (partial || lacking.isEmpty())) {
        scan();
      }
      if (!narrow.isEmpty()) {
        lacking.add(
            new Need(
                need.view(), new Slice(Predicates.keys(table, narrow), need.slice().columns())));
      }
      return new Found(rows, lacking, overlaps, tentative, guessed, asOf);
    }

    private void scan() {
      Set<RowKey> written = log.writtenKeys(id);
      written.addAll(own.keys(id));
      store.scan(
          id,
          (key, row) -> {
            if (!written.contains(key) && filter.selects(row)) {
              rows.add(row);
            }
          });
      Map<RowKey, ItemRows.ItemRow> aired = items == null ? Map.of() : items.all(need.view());
      aired.forEach(
          (key, item) -> {
            if ((uncovered || written.contains(key)) && store.get(id, key) == null) {
              written.remove(key);
              visitItem(key, item);
            }
          });
      written.forEach(key -> visit(key, store.get(id, key)));
    }

    /** An item has every column, or says that there is no row, so it always settles its key. */
    private boolean visitItem(RowKey key, ItemRows.ItemRow item) {
      visit(key, item.row());
      asOf = asOf == 0 ? item.asOf() : Math.min(asOf, item.asOf());
      return true;
    }

    /** Takes a row if it is selected, and says whether that question is settled for its key. */
    private boolean visit(RowKey key, @Nullable Row committed) {
      Effect effect = Effect.combined(log.effect(id, key), own.get(id, key));
      Row row = effect == null ? committed : effect.over(committed);
      if (row == null) {
        boolean deleted = effect != null && effect.kind() == Effect.Type.DELETED;
        tentative |= deleted && committed != null && filter.selects(committed);
        return deleted;
      }
      boolean whole =
          row.columns().containsAll(need.slice().columns())
              || (effect != null && effect.kind() == Effect.Type.INSERTED);
      if (filter.selects(row)) {
        rows.add(row);
        tentative |= effect != null;
      }
      if (!whole && effect != null && mayBeSelected(row, effect)) {
        narrow.add(row);
      }
      guessed |= effect != null && awaitsMaster(row, effect);
      return whole;
    }

    /** Whether the row may be selected, and a needed value of it is for the master to work out. */
    private boolean awaitsMaster(Row row, Effect effect) {
      List<String> unknown =
          need.slice().columns().stream()
              .filter(
                  name ->
                      table.column(name).fill() == Column.Fill.COMPUTED
                          || (effect.kind() == Effect.Type.INSERTED && !row.has(name)))
              .toList();
      return !unknown.isEmpty()
          && passesKnownTests(row, columns -> Collections.disjoint(columns, unknown));
    }

    private boolean passesKnownTests(Row row, java.util.function.Predicate<Set<String>> known) {
      return RowFilter.of(
              Predicates.map(
                  need.slice().where(),
                  leaf -> known.test(Predicates.columns(leaf)) ? leaf : Predicates.TRUE),
              table)
          .selects(row);
    }

    /**
     * Whether a tentative write may have moved a row into the need, which lacks columns to show or
     * to tell.
     */
    private boolean mayBeSelected(Row row, Effect effect) {
      Predicate where = need.slice().where();
      return !Collections.disjoint(Predicates.columns(where), effect.values().columns().names())
          && passesKnownTests(row, row.columns()::containsAll);
    }
  }
}

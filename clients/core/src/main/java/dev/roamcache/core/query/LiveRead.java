package dev.roamcache.core.query;

import dev.roamcache.core.offline.Effect;
import dev.roamcache.core.offline.OfflineLog;
import dev.roamcache.core.replica.Changes;
import dev.roamcache.core.replica.Need;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.predicate.RowFilter;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A query that is run again and again, and that can tell which changes may touch its answer. */
public final class LiveRead {
  private final Store store;
  private final OfflineLog log;
  private final Supplier<Reading> reader;

  /** What the last run read; null until there is a complete answer. */
  private volatile @Nullable Bound last;

  LiveRead(Store store, OfflineLog log, Supplier<Reading> reader) {
    this.store = store;
    this.log = log;
    this.reader = reader;
  }

  public Answer run() {
    last = null;
    Reading reading = reader.get();
    // An answer that is incomplete may become complete through any change.
    last = reading.complete() ? reading.statement() : null;
    return reading.answer();
  }

  /** Ask as the change happens, since the answer depends on the tentative writes of that moment. */
  public boolean isTouched(Changes.OfTable change) {
    Bound statement = last;
    List<Changes.Touch> touches = change.touches();
    if (statement == null || touches == null) {
      return true;
    }
    return store.exclusivelyGet(
        () ->
            !log.departures().isEmpty()
                || statement.needs().stream()
                    .filter(need -> need.table().id().equals(change.table().id()))
                    .anyMatch(
                        need ->
                            !need.table().equals(change.table())
                                || touches(
                                    need, statement.prepared().plan().shape().clocked(), touches)));
  }

  private boolean touches(Need need, boolean clocked, List<Changes.Touch> touches) {
    Table table = need.table();
    // A predicate that reads the clock has moved since, and one on a temporary key may have.
    Predicate where =
        clocked
            ? Predicates.TRUE
            : Predicates.or(need.slice().where(), log.keys().settled(need.slice().where(), table));
    Set<String> tested = Predicates.columns(where);
    RowFilter filter = RowFilter.of(where, table);
    List<String> columns = need.slice().columns();
    for (Changes.Touch touch : touches) {
      List<Row> versions = new ArrayList<>(touch.versions());
      if (touch.unsure() == null
          && versions.size() == 2
          && versions.get(0).only(columns).equals(versions.get(1).only(columns))) {
        continue;
      }
      Set<String> unsure = new HashSet<>(Objects.requireNonNullElse(touch.unsure(), Set.of()));
      Effect effect = log.effect(table.id(), touch.key());
      if (effect != null) {
        Changes.Touch pending = effect.touch(touch.key(), null);
        versions.addAll(pending.versions());
        unsure.addAll(Objects.requireNonNull(pending.unsure()));
      }
      for (Row row : versions) {
        boolean sure = row.columns().containsAll(tested) && Collections.disjoint(unsure, tested);
        if ((sure
                ? filter
                : RowFilter.of(
                    Predicates.assuming(where, name -> !row.has(name) || unsure.contains(name)),
                    table))
            .selects(row)) {
          return true;
        }
      }
    }
    return false;
  }
}

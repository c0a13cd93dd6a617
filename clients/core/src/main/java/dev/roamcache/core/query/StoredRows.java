package dev.roamcache.core.query;

import dev.roamcache.core.replica.Need;
import dev.roamcache.core.store.Access;
import dev.roamcache.core.store.Records;
import dev.roamcache.core.store.Span;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.predicate.RowFilter;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.tree.Expr;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A site's rows straight from the store, through the index that suits it, with the rows that have
 * tentative writes merged in at their places. It decodes only the columns that the plan reads.
 */
final class StoredRows implements Site.Source {
  /** A row that a covering segment selects lacks one of that segment's columns. */
  static final class ShortRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ShortRow() {
      super(null, null, false, false);
    }
  }

  private final Store store;
  private final Site.Filled[] filled;
  private final Site site;
  private final Need need;
  private final Access access;
  private final Set<RowKey> written;
  private final NavigableMap<byte[], Row> tentative = new TreeMap<>(Span::compare);
  private final @Nullable RowFilter filter;

  /** The columns that it takes to tell whether a stored row counts, and where it stands. */
  private final Columns tested;

  /** Where the columns lie in records of the shape that was met last; -1 for one that is absent. */
  private @Nullable Columns shape;

  private int[] testedPlaces = {};
  private int[] filledPlaces = {};
  private int[] neededPlaces = {};
  private boolean whole;

  private long bytes;
  private long measured = -1;

  /** {@code rows} are those of the {@code written} keys that the need selects. */
  StoredRows(Store store, Site site, Need need, Set<RowKey> written, List<Row> rows) {
    this.store = store;
    this.site = site;
    this.need = need;
    this.written = written;
    filled = site.filled().toArray(new Site.Filled[0]);
    Predicate where = need.slice().where();
    access = store.access(need.table(), where, site.lookups(), site.order());
    rows.forEach(
        row -> tentative.put(access.tree().place(row.padded(need.slice().columns())), row));
    filter = where.equals(Predicates.TRUE) ? null : RowFilter.of(where, need.table());
    Set<String> columns = Predicates.columns(where);
    columns.addAll(written.isEmpty() ? List.of() : need.table().key());
    tested = Columns.of(columns);
  }

  /** The bytes of all the need's rows, if a scan has read them all; else -1. */
  long measured() {
    return measured;
  }

  @Override
  public String method() {
    return access.describe(need.table().id());
  }

  @Override
  public boolean narrows() {
    return access.narrows();
  }

  @Override
  public int ordered() {
    return access.ordered();
  }

  @Override
  public boolean scan(Object @Nullable [] lookups, long wanted, Frame frame, Step.Reader reader) {
    bytes = 0;
    for (Access.Range range : access.ranges(lookups)) {
      frame.work(16);
      Deque<Map.Entry<byte[], Row>> waiting = within(range.span());
      boolean more =
          store.read(
              access,
              range,
              wanted,
              record -> {
                frame.work(1);
                return !counts(record)
                    || ((waiting.isEmpty()
                            || merge(waiting, access.tree().place(record.row()), frame, reader))
                        && give(record, frame, reader));
              });
      if (!more || !merge(waiting, null, frame, reader)) {
        return false;
      }
    }
    measured = lookups == null || !narrows() ? bytes : measured;
    return true;
  }

  private Deque<Map.Entry<byte[], Row>> within(Span span) {
    if (tentative.isEmpty()) {
      return new ArrayDeque<>(0);
    }
    NavigableMap<byte[], Row> part = tentative.subMap(span.from(), true, span.to(), false);
    return new ArrayDeque<>((access.descending() ? part.descendingMap() : part).entrySet());
  }

  /** Gives the tentative rows that come before a place, or with none all that are left. */
  private boolean merge(
      Deque<Map.Entry<byte[], Row>> waiting,
      byte @Nullable [] place,
      Frame frame,
      Step.Reader reader) {
    while (!waiting.isEmpty()
        && (place == null
            || Span.compare(waiting.element().getKey(), place) < 0 != access.descending())) {
      ListedRows.fill(site, waiting.remove().getValue(), frame);
      if (!reader.take()) {
        return false;
      }
    }
    return true;
  }

  /** Whether the need selects a stored row, and no tentative write has taken its place. */
  private boolean counts(Records record) {
    if (record.columns() != shape) {
      locate(record.columns());
    }
    if (filter == null && written.isEmpty() && whole) {
      return true;
    }
    Row row = whole ? tested(record) : record.row();
    if ((filter != null && !filter.selects(row))
        || (!written.isEmpty() && written.contains(need.table().keyOf(row)))) {
      return false;
    }
    if (!whole) {
      throw new ShortRow();
    }
    return true;
  }

  private Row tested(Records record) {
    @Nullable String[] values = new String[testedPlaces.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = record.text(testedPlaces[i]);
    }
    return Row.of(tested, Arrays.asList(values));
  }

  private void locate(Columns columns) {
    shape = columns;
    whole = columns.containsAll(need.slice().columns());
    testedPlaces = places(columns, tested.names());
    neededPlaces = places(columns, need.slice().columns());
    filledPlaces = new int[filled.length];
    Arrays.setAll(filledPlaces, i -> columns.indexOf(filled[i].column()));
  }

  private static int[] places(Columns columns, List<String> names) {
    int[] places = new int[names.size()];
    Arrays.setAll(places, i -> columns.indexOf(names.get(i)));
    return places;
  }

  private boolean give(Records record, Frame frame, Step.Reader reader) {
    for (int i = 0; i < filled.length; i++) {
      Expr.Slot slot = filled[i].slot();
      frame.slots[slot.id()] = record.value(filledPlaces[i], slot.type().base(), filled[i].form());
    }
    for (int place : neededPlaces) {
      bytes += record.size(place);
    }
    return reader.take();
  }
}

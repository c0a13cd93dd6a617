package dev.roamcache.core.replica;

import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one step changed in the cache, gathered for listeners. Long lists are cut short. */
public final class Changes {
  private static final int MOST_ROWS = 20_000;

  private final Map<String, OfTable> tables = new LinkedHashMap<>();
  private final boolean wanted;

  /**
   * What a change may have done to a row, from which a live query can tell whether it is concerned.
   *
   * @param versions the row before and after; for a tentative write, all that either may rest on
   * @param unsure for a tentative write, the columns that may be otherwise; else null
   */
  public record Touch(RowKey key, List<Row> versions, @Nullable Set<String> unsure) {}

  /** One table's changes. */
  public static final class OfTable {
    private final Table table;
    private final Map<RowKey, Row> rows = new LinkedHashMap<>();
    private final Map<RowKey, Row> removed = new LinkedHashMap<>();
    private boolean itemized = true;
    private @Nullable List<Touch> touches = new ArrayList<>();

    private OfTable(Table table) {
      this.table = table;
    }

    public Table table() {
      return table;
    }

    public List<Row> rows() {
      return List.copyOf(rows.values());
    }

    public List<Row> removed() {
      return removed.values().stream().map(row -> row.only(table.key())).toList();
    }

    /** Null if any row may have changed. */
    public @Nullable List<Touch> touches() {
      return touches;
    }

    private void add(Touch touch) {
      if (touches != null && touches.size() < MOST_ROWS) {
        touches.add(touch);
      } else {
        touches = null;
      }
    }

    public boolean itemized() {
      return itemized;
    }
  }

  public Changes(boolean wanted) {
    this.wanted = wanted;
  }

  public Collection<OfTable> tables() {
    return tables.values();
  }

  public void row(Table table, RowKey key, @Nullable Row before, @Nullable Row after) {
    if (!wanted) {
      return;
    }
    OfTable change = of(table);
    change.add(new Touch(key, Stream.of(before, after).filter(Objects::nonNull).toList(), null));
    change.rows.remove(key);
    change.removed.remove(key);
    if (change.rows.size() + change.removed.size() >= MOST_ROWS) {
      change.itemized = false;
    } else if (after != null) {
      change.rows.put(key, after);
    } else if (before != null) {
      change.removed.put(key, before);
    }
  }

  /** The table changed in a way that no list of rows shows. */
  public void whole(Table table) {
    of(table).itemized = false;
    of(table).touches = null;
  }

  /** A tentative write to a row came or went. */
  public void tentative(Table table, Touch touch) {
    of(table).itemized = false;
    of(table).add(touch);
  }

  private OfTable of(Table table) {
    return tables.computeIfAbsent(table.id(), id -> new OfTable(table));
  }
}

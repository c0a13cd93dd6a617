package dev.roamcache.core.query;

import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Ordinal;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.run.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A site's rows when they have all been found beforehand. */
final class ListedRows implements Site.Source {
  private final Site site;
  private final List<Row> rows;

  ListedRows(Site site, List<Row> rows) {
    this.site = site;
    this.rows = rows.size() < 2 ? rows : inKeyOrder(site.table(), rows);
  }

  /**
   * SQL promises no order without ORDER BY, but people and live queries do better with a steady
   * one.
   */
  private static List<Row> inKeyOrder(Table table, List<Row> rows) {
    List<DataType> types = table.key().stream().map(column -> table.column(column).type()).toList();
    Map<Ordinal[], Row> sorted = new TreeMap<>(Arrays::compare);
    for (Row row : rows) {
      Ordinal[] key = new Ordinal[types.size()];
      Arrays.setAll(
          key, i -> types.get(i).ordinal(Objects.requireNonNull(row.get(table.key().get(i)))));
      sorted.put(key, row);
    }
    return new ArrayList<>(sorted.values());
  }

  /** A column that a row lacks reads as NULL. The search has then marked the answer incomplete. */
  static void fill(Site site, Row row, Frame frame) {
    for (Site.Filled each : site.filled()) {
      String text = row.find(each.column());
      frame.slots[each.slot().id()] = text == null ? null : each.form().stored(text);
    }
    frame.work(1);
  }

  @Override
  public String method() {
    return "List " + site.table().id();
  }

  @Override
  public boolean narrows() {
    return false;
  }

  @Override
  public int ordered() {
    return 0;
  }

  @Override
  public boolean scan(Object @Nullable [] lookups, long wanted, Frame frame, Step.Reader reader) {
    for (Row row : rows) {
      fill(site, row, frame);
      if (!reader.take()) {
        return false;
      }
    }
    return true;
  }
}

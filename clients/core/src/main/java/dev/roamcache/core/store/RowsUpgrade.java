package dev.roamcache.core.store;

import dev.roamcache.core.host.Sqlite;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.wire.Catalog;
import dev.roamcache.protocol.wire.CatalogCodec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Moves the rows of formats 1 to 3, which lay under their keys' text, into trees. A row there is a
 * count of seven bits a byte (0 for NULL, else the length plus 1) and UTF-8 for each value.
 */
final class RowsUpgrade {
  private final Sqlite file;
  private final Store store;
  private final List<Columns> shapes = new ArrayList<>();
  private final Map<String, Table> tables = new HashMap<>();

  RowsUpgrade(Sqlite file, Store store) {
    this.file = file;
    this.store = store;
  }

  /** Part of the transaction that marks the store as being of the present format. */
  void run() {
    Objects.requireNonNullElse(store.load("replica", "catalog", CatalogCodec.JSON), Catalog.EMPTY)
        .tables()
        .forEach(view -> tables.put(view.table().id(), view.table()));
    SqliteFormat.TREES.forEach(file::run);
    file.query(
        "SELECT columns FROM shape ORDER BY id",
        row ->
            shapes.add(
                Columns.of(Store.decode(Seal.open(row.bytes(1), shapes.size()), Codecs.TEXTS))));
    file.query("SELECT shape, data, tbl, key FROM cached", this::move);
    store.write("store", "row-bytes", null);
    file.run("DROP TABLE cached");
    file.run("DROP TABLE shape");
  }

  private void move(Sqlite.Cursor stored) {
    int shape = (int) stored.number(1);
    if (shape < 0 || shape >= shapes.size()) {
      throw Seal.damaged();
    }
    Row row =
        decode(
            shapes.get(shape),
            Seal.open(stored.bytes(2), Seal.address(stored.text(3), stored.text(4), shape)));
    Table table = tables.get(stored.text(3));
    if (table != null) {
      store.replace(table, null, row);
    }
  }

  private static Row decode(Columns columns, byte[] bytes) {
    List<@Nullable String> values = new ArrayList<>(columns.names().size());
    for (int at = 0; at < bytes.length; ) {
      int count = 0;
      int shift = 0;
      do {
        count |= (bytes[at] & 127) << shift;
        shift += 7;
      } while (bytes[at++] < 0);
      values.add(count == 0 ? null : new String(bytes, at, count - 1, StandardCharsets.UTF_8));
      at += Math.max(0, count - 1);
    }
    return Row.of(columns, values);
  }
}

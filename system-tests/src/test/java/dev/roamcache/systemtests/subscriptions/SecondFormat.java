package dev.roamcache.systemtests.subscriptions;

import dev.roamcache.client.internal.JdbcSqlite;
import dev.roamcache.core.host.Sqlite;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.value.Row;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Puts a store's rows back into the tables that the second format had for them. */
final class SecondFormat {
  private SecondFormat() {}

  /** The rows are short, and have a key {@code id}. */
  static void rewrite(Path store, String table, List<Row> rows) {
    try (Sqlite file = new JdbcSqlite(store)) {
      file.run("DROP TABLE record");
      file.run("DROP TABLE entry");
      file.run("DELETE FROM document WHERE space IN ('tree', 'shape', 'store')");
      file.run("CREATE TABLE shape (id INTEGER PRIMARY KEY, columns BLOB NOT NULL)");
      file.run("CREATE TABLE cached (tbl TEXT, key TEXT, shape INTEGER, data BLOB)");
      for (int shape = 0; shape < rows.size(); shape++) {
        Row row = rows.get(shape);
        String values =
            row.values().stream()
                .map(value -> (char) (value.length() + 1) + value)
                .collect(Collectors.joining());
        file.update(
            "INSERT INTO shape VALUES (?, ?)",
            shape,
            sealed(Codecs.TEXTS.text(row.columns().names()), shape));
        file.update(
            "INSERT INTO cached VALUES (?, ?, ?, ?)",
            table,
            row.get("id"),
            shape,
            sealed(values, Objects.hash(table, row.get("id"), shape)));
      }
      file.run("PRAGMA user_version = 2");
    }
  }

  private static byte[] sealed(String text, int address) {
    byte[] body = text.getBytes(StandardCharsets.UTF_8);
    java.util.zip.CRC32 crc = new java.util.zip.CRC32();
    crc.update(body);
    return ByteBuffer.allocate(body.length + Integer.BYTES)
        .put(body)
        .putInt((int) crc.getValue() ^ address)
        .array();
  }
}

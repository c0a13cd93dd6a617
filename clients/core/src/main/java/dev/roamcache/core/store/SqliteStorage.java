package dev.roamcache.core.store;

import dev.roamcache.core.host.Sqlite;
import dev.roamcache.protocol.error.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store in one SQLite file. Rows are opaque to SQLite, which cannot compare exact decimals. */
public final class SqliteStorage implements Storage {
  private static final long LARGEST_VERIFIED = 8 << 20;
  private static final int ENTRIES_AT_ONCE = 100;
  private static final String LINK = "REPLACE INTO entry VALUES (?, ?)";
  private static final String LINK_MANY = LINK + ", (?, ?)".repeat(ENTRIES_AT_ONCE - 1);

  /**
   * Crossing into SQLite costs more than reading a record, so SQLite joins a batch into one value.
   * With a bare parameter for its limit it would plan the statement anew each time.
   */
  private static final List<String> RANGES =
      Stream.of(
              "SELECT data FROM record e WHERE e.key >= ? AND e.key < ? ORDER BY e.key",
              "SELECT data FROM entry e CROSS JOIN record r ON r.key = substr(e.key, e.at) WHERE e.key >= ? AND e.key < ? ORDER BY e.key")
          .flatMap(select -> Stream.of(select, select + " DESC"))
          .map(
              select ->
                  "SELECT CAST(group_concat(data, '') AS BLOB) FROM (" + select + " LIMIT ? + 0)")
          .toList();

  private final Sqlite file;
  private @Nullable Boolean durableNow;

  /** Takes over a connection, and closes it if the database cannot serve as a store. */
  public SqliteStorage(Sqlite file) {
    this.file = file;
    try {
      SqliteFormat.claim(file);

    } catch (Failure e) {
      file.close();
      throw e;
    }
  }

  /** A small store is checked whole when it opens. In a large one, each value is as it is read. */
  @Override
  public boolean verifyIfSmall() {
    if (file.number("PRAGMA page_count") * file.number("PRAGMA page_size") > LARGEST_VERIFIED) {
      return false;
    }
    file.query(
        "PRAGMA integrity_check",
        row -> {
          if (!"ok".equals(row.text(1))) {
            throw Seal.damaged();
          }
        });
    file.query(
        "SELECT body, space, name FROM document",
        row -> Seal.open(row.bytes(1), Seal.address(row.text(2), row.text(3))));
    return true;
  }

  @Override
  public void upgrade(Store store) {
    long format = file.number("PRAGMA user_version");
    if (format < SqliteFormat.VERSION) {
      store.atomically(
          true,
          () -> {
            FormatUpgrade.from(format, store);
            new RowsUpgrade(file, store).run();
            file.run("PRAGMA user_version = " + SqliteFormat.VERSION);
          });
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return bytes("SELECT data FROM record WHERE key = ?", (Object) key);
  }

  private byte @Nullable [] bytes(String sql, Object... values) {
    byte[][] found = new byte[1][];
    file.query(sql, row -> found[0] = row.bytes(1), values);
    return found[0];
  }

  @Override
  public void put(byte[] key, byte @Nullable [] record) {
    if (record == null) {
      file.update("DELETE FROM record WHERE key = ?", (Object) key);
    } else {
      file.update("REPLACE INTO record VALUES (?, ?)", key, record);
    }
  }

  @Override
  public void link(List<Entry> entries) {
    for (int next = 0; next < entries.size(); ) {
      int count = entries.size() - next >= ENTRIES_AT_ONCE ? ENTRIES_AT_ONCE : 1;
      Object[] values = new Object[2 * count];
      for (int i = 0; i < count; i++, next++) {
        values[2 * i] = entries.get(next).bytes();
        values[2 * i + 1] = entries.get(next).at() + 1;
      }
      file.update(count == 1 ? LINK : LINK_MANY, values);
    }
  }

  @Override
  public void unlink(byte[] entry) {
    file.update("DELETE FROM entry WHERE key = ?", (Object) entry);
  }

  @Override
  public byte[] range(boolean linked, Span span, boolean descending, int most) {
    byte[] joined =
        bytes(RANGES.get((linked ? 2 : 0) + (descending ? 1 : 0)), span.from(), span.to(), most);
    return joined == null ? Span.NO_BYTES : joined;
  }

  @Override
  public void remove(boolean linked, Span span) {
    file.update(
        "DELETE FROM " + table(linked) + " WHERE key >= ? AND key < ?", span.from(), span.to());
  }

  @Override
  public long count(boolean linked) {
    return file.number("SELECT count(*) FROM " + table(linked));
  }

  private static String table(boolean linked) {
    return linked ? "entry" : "record";
  }

  @Override
  public byte @Nullable [] read(String space, String name) {
    byte[][] found = new byte[1][];
    file.query(
        "SELECT body FROM document WHERE space = ? AND name = ?",
        row -> found[0] = Seal.open(row.bytes(1), Seal.address(space, name)),
        space,
        name);
    return found[0];
  }

  @Override
  public Map<String, byte[]> readAll(String space) {
    Map<String, byte[]> documents = new LinkedHashMap<>();
    file.query(
        "SELECT name, body FROM document WHERE space = ? ORDER BY name",
        row ->
            documents.put(row.text(1), Seal.open(row.bytes(2), Seal.address(space, row.text(1)))),
        space);
    return documents;
  }

  @Override
  public void write(String space, String name, byte @Nullable [] body) {
    if (body == null) {
      file.update("DELETE FROM document WHERE space = ? AND name = ?", space, name);
    } else {
      file.update(
          "INSERT INTO document VALUES (?, ?, ?) ON CONFLICT (space, name) DO UPDATE SET body = excluded.body",
          space,
          name,
          Seal.add(body, Seal.address(space, name)));
    }
  }

  @Override
  public void atomically(boolean durable, Runnable work) {
    if (durableNow == null || durableNow != durable) {
      file.run("PRAGMA synchronous = " + (durable ? "FULL" : "NORMAL"));
      durableNow = durable;
    }

    file.update("BEGIN");
    try {
      work.run();

      file.update("COMMIT");
    } catch (RuntimeException | Error e) {
      try {
        file.run("ROLLBACK");
      } catch (Failure alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  @Override
  public void erase() {
    file.run("PRAGMA secure_delete = ON");
    atomically(
        true,
        () ->
            List.of("record", "entry", "document")
                .forEach(table -> file.run("DELETE FROM " + table)));
    // Pages that were freed earlier still hold what was in them.
    file.run("VACUUM");
  }

  @Override
  public void close() {
    file.close();
  }
}

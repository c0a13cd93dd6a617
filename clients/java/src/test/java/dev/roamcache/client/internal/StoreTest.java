package dev.roamcache.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.core.host.Guarded;
import dev.roamcache.core.host.Sqlite;
import dev.roamcache.core.store.Index;
import dev.roamcache.core.store.MemoryStorage;
import dev.roamcache.core.store.SqliteStorage;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite for both stores, then what only a file can suffer. */
class StoreTest {
  private static final RowKey KEY = new RowKey("1");
  private static final Row ROW =
      Row.of(
          Columns.of(List.of("id", "none", "empty", "long")),
          Arrays.asList("1", null, "", "é😀".repeat(9000)));

  private static final Table TABLE = table("t");
  private static final Table OTHER = table("other");

  @TempDir Path folder;

  private static Table table(String name) {
    return new Table(
        "public",
        name,
        ROW.columns().names().stream().map(column -> Column.of(column, Kind.TEXT)).toList(),
        List.of("id"));
  }

  private Store open(String kind) {
    return new Store(
        kind.equals("memory") ? new MemoryStorage() : new SqliteStorage(new JdbcSqlite(file())));
  }

  private Path file() {
    return folder.resolve("odd ?name#.db");
  }

  private static void fill(Store store) {
    store.atomically(
        true,
        () -> {
          store.indexing(
              id -> TABLE,
              table -> List.of(new Index("by_none", List.of("none"))),
              true,
              () -> store.replace(TABLE, null, ROW));
          store.save("log", Store.ordered(10), Codecs.TEXT, "ten");
          store.save("log", Store.ordered(9), Codecs.TEXT, "nine");
        });
  }

  private static void assertFilled(Store store) {
    assertThat(store.get("t", KEY)).isEqualTo(ROW);
    assertThat(store.get("other", KEY)).isNull();
    List<Row> indexed = new ArrayList<>();
    store.scan(TABLE, new Predicate.IsNull("none", false), (key, row) -> indexed.add(row));
    assertThat(indexed).containsExactly(ROW);
    assertThat(store.loadAll("log", Codecs.TEXT)).containsExactly("nine", "ten");
    assertThat(store.rowBytes()).isEqualTo(ROW.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "sqlite"})
  void workThatFailsChangesNothing(String kind) {
    try (Store store = open(kind)) {
      fill(store);
      Row narrow = ROW.only(List.of("id"));
      assertThatThrownBy(
              () ->
                  store.atomically(
                      false,
                      () -> {
                        store.replace(TABLE, ROW, narrow);
                        store.clear("t");
                        store.replace(OTHER, null, narrow);
                        store.write("log", Store.ordered(9), null);
                        throw new IllegalStateException("stop");
                      }))
          .hasMessage("stop");
      assertFilled(store);

      store.atomically(false, () -> store.replace(TABLE, ROW, narrow));
      Map<RowKey, Row> scanned = new HashMap<>();
      store.scan("t", scanned::put);
      assertThat(scanned).isEqualTo(Map.of(KEY, narrow));
      assertThat(store.rowBytes()).isEqualTo(narrow.size());
    }
  }

  @Test
  void aMirrorCannotBeUsedWithoutTheStoresLock() {
    Store store = open("memory");
    Guarded<String> mirror = store.mirror("state");

    assertThat(store.exclusivelyGet(mirror::get)).isEqualTo("state");
    assertThatThrownBy(mirror::get).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aFileKeepsEverythingAndHasOneOwner() {
    try (Store store = open("sqlite")) {
      fill(store);
      assertThatThrownBy(() -> open("sqlite")).hasMessageContaining("in use");
    }
    try (Store store = open("sqlite")) {
      assertFilled(store);
    }
    assertThat(file()).isRegularFile();
  }

  @Test
  void aFullDiskFailsTheWriteAndLosesNothing() {
    Sqlite file = new JdbcSqlite(file());
    try (Store store = new Store(new SqliteStorage(file))) {
      fill(store);
      file.run("PRAGMA max_page_count = " + file.number("PRAGMA page_count"));
      assertThatThrownBy(() -> store.atomically(true, () -> store.replace(OTHER, null, ROW)))
          .hasMessageContaining("disk is full");
      assertFilled(store);
      file.run("PRAGMA max_page_count = 100000");
      store.atomically(true, () -> store.replace(OTHER, null, ROW));
      assertThat(store.get("other", KEY)).isEqualTo(ROW);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PRAGMA user_version = 99|later release",
        "PRAGMA application_id = 5|not a Roamcache store"
      })
  void anotherKindOfDatabaseIsRefusedUntouched(String change) throws IOException {
    open("sqlite").close();
    try (Sqlite file = new JdbcSqlite(file())) {
      file.run(change.split("\\|")[0]);
    }
    byte[] before = Files.readAllBytes(file());
    assertThatThrownBy(() -> open("sqlite")).hasMessageContaining(change.split("\\|")[1]);
    assertThat(file()).hasBinaryContent(before);
  }

  @Test
  void damageAnywhereIsReportedOrHarmless() throws IOException {
    try (Store store = open("sqlite")) {
      fill(store);
    }
    byte[] whole = Files.readAllBytes(file());
    Random random = new Random(9);
    int reported = 0;
    for (int i = 0; i < 150; i++) {
      byte[] damaged = whole.clone();
      int start = random.nextInt(whole.length - 200);
      Arrays.fill(damaged, start, start + 200, (byte) (1 + random.nextInt(255)));
      Files.write(file(), damaged);
      try (Store store = open("sqlite")) {
        assertFilled(store);
      } catch (Failure e) {
        assertThat(e.code()).isEqualTo(ErrorCode.STORAGE);
        reported++;
      }
    }
    assertThat(reported).isPositive();
  }
}

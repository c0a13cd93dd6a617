package dev.roamcache.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.core.host.Sqlite;
import dev.roamcache.core.store.MemoryStorage;
import dev.roamcache.core.store.SqliteFormat;
import dev.roamcache.core.store.SqliteStorage;
import dev.roamcache.core.store.Store;
import dev.roamcache.core.store.StoredSet;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.matching.Difference;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredSetTest {
  @TempDir Path folder;

  @Test
  void membersKeepTheirOrderFromOneOpeningToTheNext() {
    Store store = new Store(new MemoryStorage());
    set(store).change(Difference.adding(List.of("c", "a", "b", "a")), true, () -> {});

    set(store)
        .change(
            new Difference<>(List.of("c", "a", "absent"), List.of("d", "a", "b")), true, () -> {});

    assertThat(set(store).members()).containsExactly("a", "b", "d");
    assertThat(store.readAll("subset")).hasSize(3);
  }

  @Test
  void aChangeThatFailsLeavesTheSetAsItWas() {
    Sqlite file = new JdbcSqlite(folder.resolve("store.db"));
    try (Store store = new Store(new SqliteStorage(file))) {
      StoredSet<String> set = set(store);
      set.change(Difference.adding(List.of("kept")), true, () -> {});
      file.run("PRAGMA max_page_count = " + file.number("PRAGMA page_count"));
      Difference<String> large = new Difference<>(List.of("kept"), List.of("x".repeat(50_000)));

      assertThatThrownBy(() -> set.change(large, true, () -> {}))
          .hasMessageContaining("disk is full");

      assertThat(set.members()).containsExactly("kept");
      assertThat(set(store).members()).containsExactly("kept");
    }
  }

  @Test
  void anUpgradeThatFindsTheDiskFullIsMadeWholeTheNextTime() {
    Path path = folder.resolve("store.db");
    List<String> subsets = List.of("z".repeat(50_000), "a");
    Sqlite earlier = new JdbcSqlite(path);
    try (Store store = new Store(new SqliteStorage(earlier))) {
      store.atomically(true, () -> store.save("session", "description", Codecs.TEXTS, subsets));
      earlier.run("DROP TABLE record");
      earlier.run("DROP TABLE entry");
      earlier.run("CREATE TABLE shape (id INTEGER PRIMARY KEY, columns BLOB NOT NULL)");
      earlier.run("CREATE TABLE cached (tbl TEXT, key TEXT, shape INTEGER, data BLOB)");
      earlier.run("PRAGMA user_version = 1");
    }
    Sqlite full = new JdbcSqlite(path);
    full.run("PRAGMA max_page_count = " + full.number("PRAGMA page_count"));
    assertThatThrownBy(() -> new Store(new SqliteStorage(full)))
        .hasMessageContaining("disk is full");

    Sqlite file = new JdbcSqlite(path);
    try (Store store = new Store(new SqliteStorage(file))) {
      assertThat(set(store).members()).isEqualTo(subsets);
      assertThat(store.read("session", "description")).isNull();
      assertThat(file.number("PRAGMA user_version")).isEqualTo(SqliteFormat.VERSION);
    }
  }

  private static StoredSet<String> set(Store store) {
    return new StoredSet<>(store, "subset", Codecs.TEXT);
  }
}

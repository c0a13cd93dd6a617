package dev.roamcache.systemtests.subscriptions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Options;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import dev.roamcache.client.State;
import dev.roamcache.client.Subscription;
import dev.roamcache.client.internal.JdbcSqlite;
import dev.roamcache.core.store.SqliteStorage;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.master.TestTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signing out, and stores from before a store knew its subject or could tell damage from NULL. */
class SignOutTest {
  private final Platform platform = Platform.shared();
  private final TestTable table =
      TestTable.create(
              "id int PRIMARY KEY, b int, c int",
              "INSERT INTO $t VALUES (1, 10, 100), (2, 20, 200), (3, 30, 300)")
          .publish();
  private final String ann = platform.deviceToken(Platform.unique("ann"));
  private final String bob = platform.deviceToken(Platform.unique("bob"));
  private final String all = table.fill("SELECT * FROM $t");
  @TempDir private Path folder;

  @Test
  void theSameCacheServesTheNextUserAfterASignOut() {
    AtomicReference<String> token = new AtomicReference<>(ann);
    try (Roamcache cache = Roamcache.open(Options.of(platform.url().toString(), token::get))) {
      Roamcache weak = cache.with(Consistency.WEAK);
      cache.cache(all);
      Subscription live = cache.watch(all, answer -> {});
      token.set(bob);
      cache.signOut();

      assertThat(weak.description()).isEmpty();
      assertThat(weak.stats().storedBytes()).isZero();
      assertThat(cache.state()).isEqualTo(State.OFFLINE);
      live.close();
      cache.connect();
      assertThat(weak.query(all).source()).isEqualTo(QueryResult.Source.SERVER);
    }
  }

  @Test
  void aStoreOfTheSecondFormatTakesTheSubjectThatItLastSyncedUnder() {
    Path store = storeOfSecondFormat(rows -> {});

    assertThatThrownBy(() -> open(bob, store))
        .isInstanceOfSatisfying(
            RoamcacheException.class, e -> assertThat(e.code()).isEqualTo("forbidden"));
    try (Roamcache cache = open(ann, store)) {
      assertThat(cache.connect().committed()).hasSize(1);
    }
  }

  @Test
  void aDamagedStoreOfTheSecondFormatShowsNoNullAndHealsWithItsLogKept() {
    Path store =
        storeOfSecondFormat(
            rows -> {
              rows.set(0, rows.get(0).only(List.of("id", "c")));
              rows.remove(2);
            });

    try (Roamcache cache = open(ann, store)) {
      assertThatThrownBy(() -> cache.query(all)).hasMessageContaining("may lack");
      assertThat(cache.withPartialAnswers(true).query(all).complete()).isFalse();
    }
    try (Roamcache cache = open(ann, store)) {
      assertThat(cache.connect().committed()).hasSize(1);
      cache.disconnectNow();
      assertThat(cache.query(all).rows()).hasToString("[[1, 10, 100], [2, 20, 201], [3, 30, 300]]");
    }
  }

  @Test
  void aMissingRowThatNoReadCanNoticeHealsToo() {
    Path store = storeOfSecondFormat(rows -> rows.remove(2));

    try (Roamcache cache = open(ann, store)) {
      cache.connect();
      assertThat(cache.query(all).size()).isEqualTo(3);
    }
  }

  private Roamcache open(String token, Path store) {
    return Roamcache.open(Options.of(platform.url().toString(), token).file(store));
  }

  /**
   * Ann's store with a pending transaction, as the second format had it: with no subject and no
   * trees.
   */
  private Path storeOfSecondFormat(Consumer<List<Row>> damage) {
    Path store = folder.resolve("store.db");
    try (Roamcache cache = open(ann, store)) {
      cache.cache(all);
      cache.disconnect();
      cache.execute(table.fill("UPDATE $t SET c = c + 1 WHERE id = 2"));
    }
    List<Row> rows = new ArrayList<>();
    try (Store opened = new Store(new SqliteStorage(new JdbcSqlite(store)))) {
      opened.scan(table.name(), (key, row) -> rows.add(row));
      opened.atomically(true, () -> opened.write("session", "subject", null));
    }
    damage.accept(rows);
    SecondFormat.rewrite(store, table.name(), rows);
    return store;
  }
}

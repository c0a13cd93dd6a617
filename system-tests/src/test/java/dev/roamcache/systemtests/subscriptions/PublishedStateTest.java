package dev.roamcache.systemtests.subscriptions;

import static dev.roamcache.systemtests.harness.Platform.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.launcher.gateway.Service;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.master.TestTable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Another tool may publish every table of a database where the services keep their schemas. */
class PublishedStateTest {
  private static final String IDENTITIES =
      """
      SELECT relname, relreplident = 'f' OR pg_get_replica_identity_index(oid) IS NOT NULL
      FROM pg_class WHERE relnamespace = ?::regnamespace AND relkind IN ('r', 'p')""";

  private final Platform platform = Platform.shared();

  @Test
  void segmentsAreDroppedAndNewTablesReadBesideAPublicationOfAllTables() throws SQLException {
    String publication = Platform.unique("everything");
    try (Connection state = platform.connectToState();
        Statement statement = state.createStatement()) {
      statement.execute("CREATE PUBLICATION " + publication + " FOR ALL TABLES");
      try {
        String device = Platform.unique("device");
        TestTable first = cacheANewTable(device);
        assertThat(segmentsOf(first)).isPositive();

        platform.admin().delete("/v1/devices/" + device);
        eventually().until(() -> segmentsOf(first) == 0);

        cacheANewTable(Platform.unique("device"));
      } finally {
        statement.execute("DROP PUBLICATION " + publication);
      }
    }
  }

  @Test
  void storedRowsAreMigratedBesideAPublicationOfAllTables() throws IOException, SQLException {
    Path folder =
        Path.of(
            System.getProperty("roamcache.root"),
            "services/client-index/src/main/resources/db/migration");
    List<Path> migrations =
        Stream.of(folder.toFile().listFiles()).map(File::toPath).sorted().toList();
    try (Connection state = platform.connectToState();
        Statement statement = state.createStatement()) {
      // Never committed, so nothing is left behind.
      state.setAutoCommit(false);
      statement.execute("CREATE SCHEMA migrated; SET LOCAL search_path = migrated");
      statement.execute("CREATE PUBLICATION migrated FOR ALL TABLES");
      statement.execute(Files.readString(migrations.get(0)));
      statement.execute("INSERT INTO released VALUES ('twice'), ('twice')");
      statement.execute("INSERT INTO store VALUES (DEFAULT, 'van', 'main', '0', 0, '0/0', now())");
      statement.execute("INSERT INTO hold SELECT id, 'voided', 't' FROM store");

      for (Path migration : migrations.subList(1, migrations.size())) {
        statement.execute(Files.readString(migration));
      }

      assertThat(statement.executeUpdate("UPDATE hold SET weight = 1")).isOne();
      assertThat(statement.executeUpdate("DELETE FROM store")).isOne();
    }
  }

  private TestTable cacheANewTable(String device) {
    TestTable table = TestTable.create("id int PRIMARY KEY", "INSERT INTO $t VALUES (7)").publish();
    Options options = Options.of(platform.url().toString(), platform.deviceToken(device));
    try (Roamcache cache = Roamcache.open(options)) {
      assertThat(cache.cache(table.fill("SELECT * FROM $t"))).isTrue();
      assertThat(cache.query(table.fill("SELECT id FROM $t")).rows()).hasToString("[[7]]");
    }
    return table;
  }

  private long segmentsOf(TestTable table) {
    return platform.state(
        "client-index", table.fill("SELECT count(*) FROM hold WHERE table_id LIKE '%$t'"));
  }

  @ParameterizedTest
  @EnumSource
  void everyTableOfAServiceHasAReplicaIdentity(Service service) throws SQLException {
    Map<String, Boolean> identified = new HashMap<>();
    try (Connection database =
            service == Service.MASTER_DATA ? platform.connect() : platform.connectToState();
        PreparedStatement query = database.prepareStatement(IDENTITIES)) {
      query.setString(1, "roamcache_" + service.id().replace('-', '_'));
      try (ResultSet tables = query.executeQuery()) {
        while (tables.next()) {
          identified.put(tables.getString(1), tables.getBoolean(2));
        }
      }
    }
    assertThat(identified).isNotEmpty().doesNotContainValue(false);
  }
}

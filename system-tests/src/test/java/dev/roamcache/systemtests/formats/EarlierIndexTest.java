package dev.roamcache.systemtests.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.launcher.gateway.Service;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.tools.connection.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The queues and segments that each earlier release stored, once this one has migrated them. */
class EarlierIndexTest {
  /** Each entry that a store finds under its table's key, after its segment's floor. */
  private static final String SERVED =
      """
      SELECT count(DISTINCT seq) FROM hold JOIN route ON route.number = hold.route
      JOIN queue ON key = route.number::bigint << 32
      JOIN entry ON seq = ANY (queue.entries) AND entry.part = queue.part
      JOIN part ON part.number = entry.part AND seq <= part.last_seq AND position <= last_position
      WHERE position > greatest(hold.floor, route.floor)
        AND condition::json ->> 'is' = 'all' AND rule LIKE '%north%'""";

  @ParameterizedTest
  @MethodSource("dev.roamcache.systemtests.formats.Format#all")
  void aStoreKeepsItsSegmentAndFindsEveryEntryOfItsQueue(Format format)
      throws SQLException, IOException {
    Platform platform = Platform.shared();
    String name = Platform.unique("migrated");
    platform.sql("CREATE DATABASE " + name);
    Profile profile =
        new Profile(
            platform.profile().url(),
            "none",
            platform.profile().database().replaceFirst("/[^/]*$", "/" + name));
    try (Connection database = profile.connect();
        Statement statement = database.createStatement()) {
      Schemas.restore(database, Service.CLIENT_INDEX, format);
      long stored = number(statement, "SELECT count(*) FROM entry");
      List<Path> migrations = Format.list(Format.currentMigrations(Service.CLIENT_INDEX));
      for (Path migration :
          migrations.subList(
              Format.list(format.migrations(Service.CLIENT_INDEX)).size(), migrations.size())) {
        statement.execute(Files.readString(migration));
      }
      assertThat(number(statement, SERVED)).isPositive().isEqualTo(stored);
      assertThat(
              number(statement, "SELECT sum(weight) - (SELECT sum(weight) FROM store) FROM hold"))
          .isZero();
    } finally {
      platform.sql("DROP DATABASE " + name);
    }
  }

  private static long number(Statement statement, String query) throws SQLException {
    try (ResultSet found = statement.executeQuery(query)) {
      found.next();
      return found.getLong(1);
    }
  }
}

package dev.roamcache.systemtests.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated queries and writes, on a device and on PostgreSQL. */
class GeneratedSqlTest {
  private static final int DEFAULT_STATEMENTS = 4000;

  @TempDir Path folder;

  @Test
  void aDeviceAgreesWithPostgresOnValuesTypesNamesAndErrors() throws Exception {
    int statements = Integer.getInteger("roamcache.statements", DEFAULT_STATEMENTS);
    // A long run has longer rounds, so that it spends less of its time on making tables.
    int length = Math.max(450, Math.min(statements / 10, 1200));
    int rounds = Integer.getInteger("roamcache.rounds", Math.max(1, statements / 100));
    long seed = Long.getLong("roamcache.seed", 1);
    Tally tally = new Tally();
    for (int round = 0; round < rounds && tally.compared() < statements; round++) {
      new Round(seed + round, folder, tally).play(length);
    }
    System.out.println(tally.shortestMismatches());
    System.out.println(tally);

    assertThat(tally.mismatches())
        .as("statements that differ; the shortest are printed above")
        .isZero();
    if (tally.compared() >= DEFAULT_STATEMENTS) {
      assertThat(tally.featuresMissed()).as("features never generated").isEmpty();
      assertThat(tally.shareWithRows()).as("share of statements with rows").isGreaterThan(0.6);
    } else if (System.getProperty("roamcache.rounds") == null) {
      assertThat(tally.compared()).as("statements compared").isGreaterThanOrEqualTo(statements);
    }
  }
}

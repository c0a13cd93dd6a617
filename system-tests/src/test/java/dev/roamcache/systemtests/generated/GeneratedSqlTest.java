package dev.roamcache.systemtests.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated queries and writes, on a device and on PostgreSQL. */
class GeneratedSqlTest {
  private static final int DEFAULT_STATEMENTS = 4000;
  private static final int ROUNDS_AT_ONCE = 2;

  private final Tally tally = new Tally();
  @TempDir Path folder;

  @Test
  void aDeviceAgreesWithPostgresOnValuesTypesNamesAndErrors() throws Exception {
    List<Callable<Void>> rounds = rounds();
    ExecutorService players = Executors.newFixedThreadPool(ROUNDS_AT_ONCE);
    try {
      for (Future<Void> round : players.invokeAll(rounds)) {
        round.get();
      }
    } finally {
      players.shutdown();
      System.out.println(tally.shortestMismatches());
      System.out.println(tally);
    }

    assertThat(tally.mismatches())
        .as("statements that differ; the shortest are printed above")
        .isZero();
    assertThat(tally.shareWithRows()).as("share of statements with rows").isGreaterThan(0.55);
    if (tally.compared() >= DEFAULT_STATEMENTS) {
      assertThat(tally.featuresMissed()).as("features never generated").isEmpty();
    }
  }

  private List<Callable<Void>> rounds() {
    int statements = Integer.getInteger("roamcache.statements", DEFAULT_STATEMENTS);
    int most = Integer.getInteger("roamcache.rounds", Integer.MAX_VALUE);
    long first = Long.getLong("roamcache.seed", 1);
    // A long run has longer rounds, so that it spends less of its time on making tables.
    int length = Math.max(430, Math.min(statements / 10, 2000));
    List<Callable<Void>> rounds = new ArrayList<>();
    for (int planned = 0; planned < statements && rounds.size() < most; ) {
      long seed = first + rounds.size();
      int size = Mode.of(seed).statements(length);
      planned += size;
      rounds.add(
          () -> {
            new Round(seed, folder, tally).play(size);
            return null;
          });
    }
    return rounds;
  }
}

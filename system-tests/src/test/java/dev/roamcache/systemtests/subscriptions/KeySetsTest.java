package dev.roamcache.systemtests.subscriptions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Roamcache;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Reads by key, and a device that comes up against its limits. */
@Timeout(180)
class KeySetsTest {
  @Test
  void readsByACompositeKeyMergeAndStayFresh() {
    try (Held held =
        new Held(
            "a int, b text, n int, PRIMARY KEY (a, b)",
            "SELECT g % 7, 'b' || g, 0 FROM generate_series(1, 200) g")) {
      String read = held.named("SELECT n FROM $t WHERE a = ? AND b = ?");
      Roamcache device = held.device.with(Consistency.WEAK);
      for (int g = 1; g <= 140; g++) {
        device.query(read, g % 7, "b" + g);
      }
      assertThat(device.stats().segments()).isEqualTo(2);
      held.sql("UPDATE $t SET n = 1");
      device.disconnect();
      for (int g = 1; g <= 140; g++) {
        assertThat(device.query(read, g % 7, "b" + g).rows()).hasToString("[[1]]");
      }
    }
  }

  /** Five long lists are pinned, which leaves room for one more within the device's 24 MiB. */
  @Test
  void aDeviceAtItsLimitEvictsItsOldestResultAndGoesOn() {
    try (Held held =
        new Held("id int PRIMARY KEY", "SELECT g * 10000 FROM generate_series(0, 9) g")) {
      for (int list = 0; list < 5; list++) {
        held.cache(longList(list));
      }
      for (int list = 5; list < 8; list++) {
        assertThat(held.device.query(held.named(longList(list))).rows())
            .hasToString("[[" + list * 10_000 + "]]");
      }
      assertThat(held.device.stats().segments()).isEqualTo(6);
      assertThat(held.cached(longList(0))).containsExactly("0");
      assertThat(held.cached(longList(7))).containsExactly("70000");
    }
  }

  private static String longList(int number) {
    return IntStream.range(number * 10_000, (number + 1) * 10_000)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(",", "SELECT id FROM $t WHERE id IN (", ")"));
  }
}

package dev.roamcache.index.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.wire.LogPosition;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RetentionTest {
  private static final Part FREE = part(0, false, 0, 0);

  private final Retention retention = new Retention(Duration.ofHours(120), 1200);

  @Test
  void theOpenPartIsClosedAtItsShareOfTheSizeOrOfTheAge() {
    assertThat(retention.next(List.of(FREE, part(1, true, 99, 9)))).isNull();
    assertThat(retention.next(List.of(FREE, part(1, true, 100, 9))))
        .isEqualTo(new Retention.Open(FREE));
    assertThat(retention.next(List.of(FREE, part(1, true, 1, 10))))
        .isEqualTo(new Retention.Open(FREE));
  }

  @Test
  void theOldestPartGoesOnceItsNewestEntryIsTooOldOrAllAreTooLarge() {
    Part aged = part(1, false, 1, 121);
    Part large = part(1, false, 1200, 1);
    Part open = part(2, true, 1, 0);
    assertThat(retention.next(List.of(FREE, part(1, false, 1199, 120), open))).isNull();
    assertThat(retention.next(List.of(FREE, aged, open))).isEqualTo(new Retention.Empty(aged));
    assertThat(retention.next(List.of(FREE, large, open))).isEqualTo(new Retention.Empty(large));
  }

  @Test
  void thePartThatIsWrittenToIsNeverEmptied() {
    assertThat(retention.next(List.of(FREE, part(1, true, 9999, 999))))
        .isEqualTo(new Retention.Open(FREE));
  }

  @Test
  void withNoPartFreeTheOpenOneGrowsAndNothingExpiresEarly() {
    assertThat(retention.next(List.of(part(1, false, 1, 50), part(2, true, 500, 20)))).isNull();
  }

  private static Part part(int number, boolean open, long bytes, int hours) {
    Duration age = Duration.ofHours(hours);
    return new Part(number, open, bytes, bytes, number, LogPosition.START, age, age);
  }
}

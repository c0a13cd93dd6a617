package dev.roamcache.simulator.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.simulator.scenario.Operation;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ErrorCheckTest {
  private final ErrorCheck check = new ErrorCheck();

  private void end(int times, Operation operation, boolean cutOff, @Nullable String error) {
    for (int i = 0; i < times; i++) {
      check.ended(operation, cutOff, error);
    }
  }

  @Test
  void nearlyAllErrorsAreAFindingThatOfflineReadsDoNotDilute() {
    end(9, Operation.KEY, false, "forbidden");
    end(1, Operation.KEY, false, null);
    end(100, Operation.KEY, true, null);
    assertThat(check.findings())
        .containsExactly("9 of 10 operations ended in errors: {forbidden=9}");
  }

  @Test
  void oneKindThatAlwaysFailsIsAFindingAmongOthersThatWork() {
    end(200, Operation.KEY, false, null);
    end(20, Operation.WRITE, false, "constraint");
    assertThat(check.findings()).singleElement().asString().startsWith("20 of 20 write");
  }

  @Test
  void someErrorsAreNoFinding() {
    end(50, Operation.WRITE, false, "conflict");
    end(50, Operation.WRITE, false, null);
    end(2, Operation.PRICE, false, "unavailable");
    assertThat(check.findings()).isEmpty();
    assertThat(check.failed()).isEqualTo(52);
  }

  @Test
  void aCutLinkExcusesOnlyItsOwnErrors() {
    end(100, Operation.KEY, true, "disconnected");
    assertThat(check.findings()).isEmpty();

    end(5, Operation.KEY, true, "internal");
    assertThat(check.findings()).hasSize(1);
  }
}

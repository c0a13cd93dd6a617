package dev.roamcache.simulator.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MasterWindowTest {
  private static final List<String> STEADY = List.of("1", "v1");

  private final MasterWindow window =
      new MasterWindow(
          Map.of("1", STEADY, "2", List.of("2", "v1")),
          Map.of("1", STEADY, "2", List.of("2", "v3")));

  @Test
  void aRowThatChangedMeanwhileIsNotJudged() {
    assertThat(window.compare(List.of(STEADY, List.of("2", "v2")), List.of("1", "2")))
        .isEqualTo(new MasterWindow.Comparison(1, List.of()));
    assertThat(window.compare(List.of(), List.of("2")).faults()).isEmpty();
  }

  @Test
  void staleMissingDeletedAndRepeatedRowsAreFaults() {
    assertThat(window.compare(List.of(List.of("1", "v0")), List.of()).faults())
        .containsExactly("has [1, v0] where the master has [1, v1]");
    assertThat(window.compare(List.of(), List.of("1")).faults()).containsExactly("lacks [1, v1]");
    assertThat(window.compare(List.of(List.of("9", "v1")), List.of()).faults())
        .containsExactly("has [9, v1] where the master has no row");
    assertThat(window.compare(List.of(STEADY, STEADY), List.of()).faults())
        .containsExactly("has row 1 twice");
  }
}

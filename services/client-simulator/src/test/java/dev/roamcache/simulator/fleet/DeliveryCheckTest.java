package dev.roamcache.simulator.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryCheckTest {
  private static final Map<String, List<String>> MASTER =
      Map.of("0", List.of("0", "open", "10"), "1", List.of("1", "done", "5"));

  @ParameterizedTest
  @CsvSource({
    "0 open 10;1 done 5, true",
    "0 done 11;1 open 6, true",
    "0 open 9;1 done 5, false",
    "0 open 10;1 done 4, false",
    "0 open 10;1 open 5, false",
    "1 done 5, false"
  })
  void aCacheMayBeAheadOfTheReadingButNotBehindOrBesideIt(String tasks, boolean converged) {
    List<List<String>> cached =
        Stream.of(tasks.split(";")).map(task -> List.of(task.split(" "))).toList();
    assertThat(DeliveryCheck.lag(cached, "0", MASTER).isEmpty()).isEqualTo(converged);
  }
}

package dev.roamcache.simulator.fleet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table on the master before and after some caches were read. Other pods may still be writing, so
 * only a row that is the same in both has one right value; the others are not judged.
 */
record MasterWindow(Map<String, List<String>> before, Map<String, List<String>> after) {
  /** How many rows were judged, and what was wrong with them. */
  record Comparison(int compared, List<String> faults) {}

  /** Judges the rows that a cache has, and those that it is {@code required} to have. */
  Comparison compare(List<List<String>> cached, Collection<String> required) {
    Map<String, List<String>> held = new HashMap<>();
    List<String> faults = new ArrayList<>();
    int compared = 0;
    for (List<String> row : cached) {
      String key = row.get(0);
      if (held.put(key, row) != null) {
        faults.add("has row " + key + " twice");
      } else if (steady(key)) {
        compared++;
        if (!row.equals(after.get(key))) {
          faults.add("has " + brief(row) + " where the master has " + brief(after.get(key)));
        }
      }
    }
    for (String key : required) {
      if (steady(key) && !held.containsKey(key)) {
        faults.add("lacks " + brief(after.get(key)));
      }
    }
    return new Comparison(compared, faults);
  }

  private boolean steady(String key) {
    return Objects.equals(before.get(key), after.get(key));
  }

  private static String brief(@Nullable List<String> row) {
    return row == null
        ? "no row"
        : row.stream()
            .map(value -> value.length() > 40 ? value.substring(0, 40) + "..." : value)
            .toList()
            .toString();
  }
}

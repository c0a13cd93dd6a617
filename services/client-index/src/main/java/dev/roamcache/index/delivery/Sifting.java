package dev.roamcache.index.delivery;

import dev.roamcache.index.log.Entry;
import dev.roamcache.index.registry.Interest;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Finds the tables that a store had better repair than catch up on. A range has no routing keys, so
 * it is served from all of its table's changes, of which few may be its own.
 */
final class Sifting {
  /** A smaller sample says too little. */
  private static final int FEWEST_ENTRIES = 50;

  /** A store that wants one entry in this many is served however many there are. */
  private static final int WORTHWHILE = 10;

  private Sifting() {}

  /** The tables of which a sample has many entries, and few that touch the store. */
  static Set<String> wasteful(Interest interest, List<Entry> sample) {
    Set<String> wasteful = new TreeSet<>();
    sample.stream()
        .collect(Collectors.groupingBy(Entry::table))
        .forEach(
            (table, entries) -> {
              if (entries.size() >= FEWEST_ENTRIES
                  && entries.stream().filter(interest::isTouchedBy).count() * WORTHWHILE
                      < entries.size()) {
                wasteful.add(table);
              }
            });
    return wasteful;
  }
}

package dev.roamcache.systemtests.harness;

import java.util.Map;

/** Where the shared platform departs from the shipped defaults. */
final class TestSettings {
  static final Map<String, String> ENVIRONMENT =
      Map.ofEntries(
          // Upkeep then runs under every test.
          Map.entry("ROAMCACHE_INDEX_MAINTENANCE_INTERVAL", "3s"),
          // Short enough for a test to watch a loop fail.
          Map.entry("ROAMCACHE_LOOPS_PATIENCE", "3s"),
          // Low enough for one test to pass it on a slow machine.
          Map.entry("ROAMCACHE_LIMITS_REQUESTS_PER_SECOND", "500"));

  private TestSettings() {}
}

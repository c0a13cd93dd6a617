package dev.roamcache.loadtests.harness;

import java.util.Map;

/** Where the shared platform departs from the shipped defaults. */
final class TestSettings {
  static final Map<String, String> ENVIRONMENT =
      Map.ofEntries(
          // Low enough for one test to pass it on a slow machine.
          Map.entry("ROAMCACHE_LIMITS_REQUESTS_PER_SECOND", "500"));

  private TestSettings() {}
}

package dev.roamcache.bench.reads;

/** What one read takes on a device and on SQLite. */
record Timing(double cacheMicros, double sqliteMicros, double ratio) {
  static Timing of(double cacheMicros, double sqliteMicros) {
    return new Timing(
        rounded(cacheMicros), rounded(sqliteMicros), rounded(cacheMicros / sqliteMicros));
  }

  static double rounded(double figure) {
    return Math.round(100 * figure) / 100.0;
  }
}

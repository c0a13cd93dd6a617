package dev.roamcache.index.admin;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.roamcache.index.state.StateDatabase;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Gauges of the whole index. Every replica reports the same figures. */
@Singleton
final class Totals {
  private static final Duration MAX_AGE = Duration.ofSeconds(5);

  private final LoadingCache<String, Double> counts;

  Totals(StateDatabase database) {
    counts = Caffeine.newBuilder().expireAfterWrite(MAX_AGE).build(query -> count(database, query));
  }

  void register(@Observes StartupEvent event, MeterRegistry meters) {
    gauge(
        meters,
        "roamcache.devices",
        "Registered devices",
        "SELECT count(DISTINCT device) FROM store");
    gauge(meters, "roamcache.segments", "Distinct segments", "SELECT count(*) FROM segment");
    gauge(
        meters,
        "roamcache.queue.depth",
        "Entries kept in the queues",
        "SELECT max(seq) - min(seq) + 1 FROM entry");
  }

  private void gauge(MeterRegistry meters, String name, String description, String query) {
    Gauge.builder(name, () -> counts.get(query)).description(description).register(meters);
  }

  private static double count(StateDatabase database, String query) {
    try {
      return database.call(sql -> sql.number(query));
    } catch (StateDatabase.Unreachable unknown) {
      return Double.NaN;
    }
  }
}

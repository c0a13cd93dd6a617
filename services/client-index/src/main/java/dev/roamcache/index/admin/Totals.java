package dev.roamcache.index.admin;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.routing.Routes;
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

  /** Exact while the stores fill no more than 200 pages, and estimated from that many beyond. */
  private static final String OF_STORES =
      """
    WITH sample AS (SELECT least(1, 200 * 8192.0 / greatest(1, pg_relation_size('store'))) AS share)
    SELECT %s / (SELECT share FROM sample)
    FROM store TABLESAMPLE SYSTEM (100 * (SELECT share FROM sample)) REPEATABLE (0)""";

  private static final String FIRST_STORES =
      "count(*) FILTER (WHERE name = (SELECT min(name) FROM store own WHERE own.device = store.device))";

  private final LoadingCache<String, Double> counts;

  Totals(StateDatabase database) {
    counts = Caffeine.newBuilder().expireAfterWrite(MAX_AGE).build(query -> count(database, query));
  }

  void register(@Observes StartupEvent event, MeterRegistry meters, IndexSettings settings) {
    gauge(
        meters,
        "roamcache.devices",
        "Registered devices",
        "SELECT round((" + OF_STORES.formatted(FIRST_STORES) + "))");
    gauge(
        meters,
        "roamcache.segments",
        "Segments that stores hold",
        "SELECT round((" + OF_STORES.formatted("sum(size)") + "))");
    gauge(
        meters,
        "roamcache.store.bytes",
        "The disk that stores and their segments take",
        "SELECT pg_total_relation_size('store') + pg_total_relation_size('hold')");
    gauge(
        meters,
        "roamcache.queue.depth",
        "Entries kept in the queues",
        "SELECT sum(entries) FROM part");
    gauge(meters, "roamcache.queue.bytes", "The size of the queues", "SELECT sum(bytes) FROM part");
    gauge(
        meters,
        "roamcache.queue.span.seconds",
        "The age of the oldest entry",
        "SELECT round(extract(epoch FROM now() - min(first_at))) FROM part WHERE entries > 0");
    gauge(
        meters,
        "roamcache.tables.fully.routed",
        "Tables with no room for another routing column",
        "SELECT count(*) FROM (SELECT FROM route GROUP BY table_id HAVING count(*) > "
            + Routes.MOST_COLUMNS
            + ") crowded");
    Gauge.builder("roamcache.queue.limit.bytes", () -> settings.queueSize().asLongValue())
        .register(meters);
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

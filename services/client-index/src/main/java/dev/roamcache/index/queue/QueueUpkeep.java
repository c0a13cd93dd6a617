package dev.roamcache.index.queue;

import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.routing.RouteUpkeep;
import dev.roamcache.index.state.Notices;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.kit.loops.Loop;
import dev.roamcache.kit.loops.Loops;
import dev.roamcache.protocol.wire.LogPosition;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Carries out the {@link Retention}. Replicas take turns, and the writer does not wait for it. */
@Singleton
public final class QueueUpkeep {
  private static final Logger LOG = Logger.getLogger(QueueUpkeep.class);

  /**
   * What expired.
   *
   * @param through the last transaction of which anything did
   */
  public record Expiry(long entries, LogPosition through) {}

  private final StateDatabase database;
  private final RouteUpkeep routes;
  private final Retention retention;
  private final Loop loop;

  QueueUpkeep(StateDatabase database, RouteUpkeep routes, IndexSettings settings, Loops loops) {
    this.database = database;
    this.routes = routes;
    this.retention = new Retention(settings.queueRetention(), settings.queueSize().asLongValue());
    this.loop = loops.retrying("queue-upkeep");
  }

  /** Expires all that the queues hold now. */
  public Expiry expireAll() {
    long last = database.call(Progress::read).lastSeq();
    return takeSteps(parts -> Retention.nextThrough(last, parts));
  }

  @Scheduled(
      every = "${roamcache.index.maintenance-interval:30s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void maintain() {
    try {
      loop.run(
          () -> {
            takeSteps(retention::next);
            routes.run();
          });
    } catch (StateDatabase.Unreachable e) {
      LOG.warnf("Cannot expire the queues: %s", e.getMessage());
    }
  }

  private Expiry takeSteps(Function<List<Part>, Retention.@Nullable Step> plan) {
    Expiry expiry = new Expiry(0, LogPosition.START);
    while (true) {
      Optional<Retention.Step> step = database.transact(sql -> takeStep(sql, plan));
      if (step.isEmpty()) {
        return expiry;
      }
      if (step.get() instanceof Retention.Empty emptied) {
        expiry =
            new Expiry(expiry.entries + emptied.part().entries(), emptied.part().lastPosition());
      }
    }
  }

  private static Optional<Retention.Step> takeStep(
      Sql sql, Function<List<Part>, Retention.@Nullable Step> plan) throws SQLException {
    sql.execute("SELECT pg_advisory_xact_lock(hashtext(current_schema()), 3)");
    Retention.Step step = plan.apply(Part.all(sql));
    if (step instanceof Retention.Open open) {
      sql.lockQueues();
      sql.execute("UPDATE progress SET part = ?", open.part().number());
    } else if (step instanceof Retention.Empty empty) {
      empty(sql, empty.part());
    }
    return Optional.ofNullable(step);
  }

  private static void empty(Sql sql, Part part) throws SQLException {
    Expired.record(sql, part);
    // Readers wait behind this, so it gives way to a backup. Autovacuum gives way after a second.
    sql.execute("SET LOCAL lock_timeout = '3s'");
    sql.execute(Part.naming("TRUNCATE entry_%1$d, queue_%1$d", part.number()));
    sql.execute(
        "UPDATE part SET entries = 0, bytes = 0, last_seq = 0 WHERE number = ?", part.number());
    Notices.announceExpiry(sql, part.lastPosition());
  }
}

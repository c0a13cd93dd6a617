package dev.roamcache.index.queue;

import dev.roamcache.index.log.ChangeTopic;
import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.index.state.Workers;
import dev.roamcache.kit.loops.Loop;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jboss.logging.Logger;

/**
 * Writes the {@code changes} topic to the queues. One replica does so at a time, chosen by an
 * advisory lock.
 *
 * <p>Each round is one database transaction under the lock that registrations share. It takes in
 * new routes, files a batch of changes and moves the offset, so a route has either all of a batch
 * or a floor past it. Devices that keep up do not wait for this: they are served from memory.
 */
@Singleton
final class QueueWriter {
  private static final Logger LOG = Logger.getLogger(QueueWriter.class);
  private static final Duration GATHER = Duration.ofMillis(200);
  private static final Duration IDLE_ROUND = Duration.ofSeconds(1);

  /**
   * Kafka has whatever a crash takes from the last rounds, so they need not wait for the disk. The
   * timeouts free the lock of a replica that hangs or is cut off.
   */
  private static final String SESSION =
      """
      SELECT set_config(name, value, false)
      FROM (VALUES ('synchronous_commit', 'off'), ('idle_session_timeout', '20s'),
                   ('idle_in_transaction_session_timeout', '60s'),
                   ('default_toast_compression', 'lz4')) wanted (name, value)
      JOIN pg_settings USING (name)
      WHERE enumvals IS NULL OR value = ANY (enumvals)""";

  private final StateDatabase database;
  private final ChangeTopic topic;
  private final Counter losses;

  QueueWriter(StateDatabase database, ChangeTopic topic, MeterRegistry meters) {
    this.database = database;
    this.topic = topic;
    this.losses = meters.counter("roamcache.queue.losses");
  }

  void start(@Observes StartupEvent event, Workers workers) {
    workers.start("queue-writer", this::stand);
  }

  private void stand(Loop loop) throws SQLException, InterruptedException {
    try (Connection connection = database.connect()) {
      Sql sql = new Sql(connection);
      sql.execute(SESSION);
      while (sql.number("SELECT pg_try_advisory_lock(hashtext(current_schema()), 1)::int") == 0) {
        loop.standingBy();

        Thread.sleep(IDLE_ROUND.toMillis());
      }
      Progress progress = Progress.read(sql);
      LOG.infof("Writing the queues from position %s", progress.state().head());
      connection.setAutoCommit(false);
      try (ChangeTopic.Reader reader = topic.open(progress.offset(), GATHER)) {
        write(sql, reader, progress, loop);
      }
    }
  }

  private void write(Sql sql, ChangeTopic.Reader reader, Progress start, Loop loop)
      throws SQLException {
    EntryWriter entries = new EntryWriter(sql, start);
    Filing filing = new Filing(sql, entries, losses);
    Sequencer sequencer = new Sequencer(start.state(), filing);
    while (!Thread.currentThread().isInterrupted()) {
      boolean fetched = reader.fetch(IDLE_ROUND);
      sql.lockQueues();
      filing.beginRound();
      if (fetched) {
        reader.drainTo(sequencer);
        entries.flush();
        new Progress(reader.offset(), sequencer.state(), entries.lastSeq()).write(sql);
      }
      sql.connection().commit();
      if (fetched || reader.isAtEnd()) {
        loop.worked();
      }
    }
  }
}

package dev.roamcache.index.queue;

import dev.roamcache.index.log.Floor;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.wire.LogPosition;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The durable queues, as any replica reads them. */
@Singleton
public final class Queues {
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final long CHECK_MILLIS = 20;

  private final StateDatabase database;
  private volatile LogPosition knownHead = LogPosition.START;

  Queues(StateDatabase database) {
    this.database = database;
  }

  public QueueReader reader(List<CompiledSegment> segments) {
    return new QueueReader(database, segments);
  }

  /** Blocks until the queues have every transaction up to a position. */
  public void await(LogPosition position) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!knownHead.reaches(position) && !learnHead().reaches(position)) {
      if (System.nanoTime() > deadline) {
        throw ErrorCode.UNAVAILABLE.because("the queues have not yet reached position " + position);
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(CHECK_MILLIS));
    }
  }

  /** The last transaction that is whole in the queues. */
  public LogPosition learnHead() {
    LogPosition head = database.call(Progress::head);
    knownHead = head;
    return head;
  }

  /** Why a segment of this table is gone, for a store at this position. */
  public static String whyGone(Sql sql, String table, LogPosition position) throws SQLException {
    return sql.list(
            """
            SELECT lost, lost_cause, EXISTS (
              SELECT FROM published WHERE table_id = ? AND definition IS NULL) FROM progress""",
            row ->
                position.reaches(Sql.position(row, "lost"))
                    ? Floor.redefinition(table, !row.getBoolean(3))
                    : row.getString(2),
            table)
        .get(0);
  }
}

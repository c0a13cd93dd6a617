package dev.roamcache.masterdata.position;

import dev.roamcache.masterdata.capture.LogMessages;
import dev.roamcache.masterdata.catalog.Offers;
import dev.roamcache.masterdata.database.Master;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.model.change.LogPosition;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.error.Failure;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives log positions that lie past every finished commit. Each is the place of a mark that is
 * written to the log for the purpose, and which capture publishes at once.
 *
 * <p>Callers share marks, but only a mark begun after a caller arrived can serve that caller.
 */
@Singleton
public final class Positions {
  private static final Duration CAPTURE_WAIT = Duration.ofSeconds(10);
  private static final Duration CAPTURE_POLL = Duration.ofMillis(50);

  private final Master master;
  private final Offers offers;
  private final AtomicLong begun = new AtomicLong();
  private long lastRound;
  private LogPosition last = LogPosition.START;
  private @Nullable Failure lastFailure;

  Positions(Master master, Offers offers) {
    this.master = master;
    this.offers = offers;
  }

  public LogPosition now() {
    long begunBefore = begun.get();
    synchronized (this) {
      if (lastRound <= begunBefore) {
        long round = begun.incrementAndGet();
        try {
          offers.catchUp();
          last = mark();
          lastFailure = null;
        } catch (Failure failure) {
          lastFailure = failure;
        }
        lastRound = round;
      }
      if (lastFailure != null) {
        throw lastFailure;
      }
      return last;
    }
  }

  /** The stored epoch counts only once capture has seen that this server was not restored. */
  private LogPosition mark() {
    Sql mark =
        Sql.of("SELECT epoch, ")
            .add(LogMessages.mark())
            .add(" - '0/0' FROM " + master.own("checkpoint"))
            .add(" WHERE server_started = pg_postmaster_start_time()");
    long deadline = System.nanoTime() + CAPTURE_WAIT.toNanos();
    while (System.nanoTime() < deadline) {
      for (List<String> row : master.call(session -> session.texts(mark))) {
        return new LogPosition(Long.parseLong(row.get(0)), Long.parseLong(row.get(1)));
      }
      LockSupport.parkNanos(CAPTURE_POLL.toNanos());
    }
    throw ErrorCode.UNAVAILABLE.because("change capture has not started; see master-data's log");
  }
}

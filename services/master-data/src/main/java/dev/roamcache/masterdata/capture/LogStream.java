package dev.roamcache.masterdata.capture;

import dev.roamcache.masterdata.catalog.Publication;
import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.copy.CopyDual;
import org.postgresql.replication.LogSequenceNumber;

/**
 * The replication stream. The driver's own wrapper hides keepalives inside a blocking read, and
 * they are what moves the slot while only unpublished tables are written.
 */
final class LogStream {
  private static final int STATUS_BYTES = 34;
  private static final long STATUS_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final CopyDual copy;
  private final LongSupplier durable;
  private long received;
  private long statusDue;

  /**
   * Starts the stream at the first commit at or past {@code from}.
   *
   * @param durable how far Kafka has acknowledged, which is all that is ever confirmed
   */
  LogStream(Session replication, String slot, long from, LongSupplier durable) throws SQLException {
    this.durable = durable;
    copy =
        replication
            .postgres()
            .getCopyAPI()
            .copyDual(
                ("START_REPLICATION SLOT %s LOGICAL %s"
                        + " (proto_version '1', publication_names '%s', messages 'true')")
                    .formatted(
                        Sql.quote(slot),
                        LogSequenceNumber.valueOf(from).asString(),
                        Publication.NAME));
    statusDue = System.nanoTime();
  }

  /** Waits for the next event. The server sends one every few seconds at least. */
  LogEvent next() throws SQLException {
    LogEvent event = read(true);
    if (event == null) {
      throw new SQLException("the master ended the replication stream", "08006");
    }
    return event;
  }

  /** The next event, if it has arrived. */
  @Nullable LogEvent poll() throws SQLException {
    return read(false);
  }

  private @Nullable LogEvent read(boolean wait) throws SQLException {
    reportIfDue();
    byte[] frame = copy.readFromCopy(wait);
    if (frame == null) {
      return null;
    }
    LogEvent event = PgOutput.decode(frame);
    if (event instanceof LogEvent.Keepalive keepalive) {
      received = Math.max(received, keepalive.lsn());
    }
    return event;
  }

  /** Must be called during any long wait, or the server takes this reader for dead. */
  void reportIfDue() throws SQLException {
    if (System.nanoTime() - statusDue >= 0) {
      report();
    }
  }

  void report() throws SQLException {
    long confirmed = durable.getAsLong();
    ByteBuffer status = ByteBuffer.allocate(STATUS_BYTES).put((byte) 'r');
    status.putLong(Math.max(received, confirmed)).putLong(confirmed).putLong(confirmed);
    copy.writeToCopy(status.array(), 0, STATUS_BYTES);
    copy.flushCopy();
    statusDue = System.nanoTime() + STATUS_NANOS;
  }
}

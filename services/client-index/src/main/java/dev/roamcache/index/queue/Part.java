package dev.roamcache.index.queue;

import dev.roamcache.index.log.Address;
import dev.roamcache.index.state.Sql;
import dev.roamcache.protocol.wire.LogPosition;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;

/**
 * One of the partitions that the queues lie in. It has a run of the log, and is emptied whole.
 *
 * @param open whether new entries go here
 * @param oldest the time since its first entry was stored
 * @param newest the time since its last
 */
record Part(
    int number,
    boolean open,
    long entries,
    long bytes,
    long lastSeq,
    LogPosition lastPosition,
    Duration oldest,
    Duration newest) {
  /** All parts: the empty ones, and then the others in the order of the log. */
  static List<Part> all(Sql sql) throws SQLException {
    return sql.list(
        """
        SELECT number, number = (SELECT progress.part FROM progress), entries, bytes, last_seq,
          last_position, extract(epoch FROM now() - first_at) * 1000, extract(epoch FROM now() - last_at) * 1000
        FROM part ORDER BY last_seq, number""",
        row ->
            new Part(
                row.getInt(1),
                row.getBoolean(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                Sql.position(row, "last_position"),
                Duration.ofMillis((long) row.getDouble(7)),
                Duration.ofMillis((long) row.getDouble(8))));
  }

  /** A statement with a part's number in place of each {@code %1$d}. */
  static String naming(String statement, int number) {
    return statement.replace("%1$d", Integer.toString(number));
  }

  boolean isEmpty() {
    return entries == 0;
  }

  boolean hasAfter(Address address) {
    return !isEmpty() && !address.reaches(lastPosition);
  }
}

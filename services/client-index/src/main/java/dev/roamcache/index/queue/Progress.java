package dev.roamcache.index.queue;

import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.state.Sql;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.json.Json;
import java.sql.SQLException;

/**
 * How far the queues are written.
 *
 * @param offset of the next record of the topic
 * @param lastSeq the number of the last entry
 */
public record Progress(long offset, Sequencer.State state, long lastSeq) {
  public static Progress read(Sql sql) throws SQLException {
    return sql.list(
            "SELECT kafka_offset, sequencer, last_seq FROM progress",
            row -> {
              String state = row.getString(2);
              return new Progress(
                  row.getLong(1),
                  state == null ? Sequencer.State.START : Json.read(state, Sequencer.State.class),
                  row.getLong(3));
            })
        .get(0);
  }

  /** The last transaction that is whole in the queues. */
  public static LogPosition head(Sql sql) throws SQLException {
    return sql.list("SELECT head FROM progress", row -> Sql.position(row, "head")).get(0);
  }

  void write(Sql sql) throws SQLException {
    sql.execute(
        "UPDATE progress SET kafka_offset = ?, sequencer = ?, head = ?, begun = ?, last_seq = ?",
        offset,
        Json.text(state),
        state.head(),
        state.end().position(),
        lastSeq);
  }
}

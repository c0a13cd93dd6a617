package dev.roamcache.index.queue;

import dev.roamcache.index.state.Sql;
import java.sql.SQLException;
import java.time.Duration;

/** Expires and compacts the queues, a bounded step at a time. The caller has locked them. */
record Retention(Sql sql) {
  /** The most entries that one step deals with. */
  static final int STEP = 20_000;

  private static final int STRETCH_ENTRIES = 1000;

  /**
   * Removes old entries. Only the segments that had one get a higher floor, so a quiet segment's
   * queue stays complete for ever.
   *
   * @param filledBefore also removes entries stored before the queues had taken this many bytes
   * @return how many went
   */
  long expire(Duration age, long filledBefore) throws SQLException {
    long cut = lastDue(1, age, filledBefore) == 0 ? 0 : lastDue(STEP, age, filledBefore);
    if (cut == 0) {
      return 0;
    }
    sql.execute(
        """
        UPDATE segment SET floor = entry.position,
          cause = 'the queue of table ' || table_id || ' expired while the device was away'
        FROM (SELECT segment, max(seq) AS seq FROM queue, unnest(entries) seq
              WHERE first_seq <= ? AND seq <= ? GROUP BY segment) newest JOIN entry USING (seq)
        WHERE number = newest.segment AND floor < entry.position""",
        cut,
        cut);
    sql.execute("DELETE FROM queue WHERE first_seq <= ? AND last_seq <= ?", cut, cut);
    sql.execute(
        """
        UPDATE queue SET (first_seq, entries) =
          (SELECT min(seq), array_agg(seq ORDER BY seq) FROM unnest(entries) seq WHERE seq > ?)
        WHERE first_seq <= ?""",
        cut,
        cut);
    return sql.number(
        "WITH gone AS (DELETE FROM entry WHERE seq <= ? RETURNING 1) SELECT count(*) FROM gone",
        cut);
  }

  /** Joins the short stretches that each round leaves. Tells whether it reached the newest. */
  boolean compact() throws SQLException {
    long from = sql.number("SELECT compacted FROM progress");
    long last = sql.number("SELECT last_seq FROM progress");
    long to = Math.min(from + STEP, last);
    if (to > from) {
      sql.execute(
          """
          WITH short AS (
            DELETE FROM queue WHERE first_seq > ? AND first_seq <= ? AND segment IN (
              SELECT segment FROM queue WHERE first_seq > ? AND first_seq <= ?
              GROUP BY segment HAVING count(*) > 1 + sum(cardinality(entries)) / ?)
            RETURNING segment, entries)
          INSERT INTO queue
          SELECT segment, min(seq), max(seq), array_agg(seq ORDER BY seq)
          FROM (SELECT segment, seq, row_number() OVER (PARTITION BY segment ORDER BY seq) / ? AS run
                FROM short, unnest(entries) seq) numbered
          GROUP BY segment, run""",
          from,
          to,
          from,
          to,
          STRETCH_ENTRIES,
          STRETCH_ENTRIES);
      sql.execute("UPDATE progress SET compacted = ?", to);
    }
    return to == last;
  }

  private long lastDue(int among, Duration age, long filledBefore) throws SQLException {
    return sql.number(
        """
        SELECT max(seq) FROM (SELECT seq, stored_at, filled FROM entry ORDER BY seq LIMIT ?) oldest
        WHERE stored_at < now() - make_interval(secs => ?) OR filled < ?""",
        among,
        age.toMillis() / 1000.0,
        filledBefore);
  }
}

package dev.roamcache.index.queue;

import dev.roamcache.index.log.Address;
import dev.roamcache.index.routing.TableRoutes;
import dev.roamcache.index.state.Sql;
import dev.roamcache.server.json.Json;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Gathers entries and the keys that they lie under, and writes them to the open part together. */
final class EntryWriter {
  private static final int FLUSH_BYTES = 2 << 20;

  /** What a row and its index entries take beyond its data. */
  private static final int ROW_OVERHEAD = 150;

  private static final int STRETCH_OVERHEAD = 120;

  private static final String WRITE =
      """
      WITH stored AS (
        INSERT INTO entry_%1$d (seq, position, ending, body, part)
        SELECT *, %1$d FROM unnest(?::bigint[], ?::text[], ?::bigint[], ?::bytea[])),
      filed AS (
        INSERT INTO queue_%1$d (key, last_seq, entries, part)
        SELECT key, last_seq, list::bigint[], %1$d
        FROM unnest(?::bigint[], ?::bigint[], ?::text[]) listed (key, last_seq, list))
      UPDATE part SET first_at = CASE entries WHEN 0 THEN now() ELSE first_at END, last_at = now(),
        entries = entries + ?, bytes = bytes + ?, last_seq = ?, last_position = ?
      WHERE number = %1$d""";

  private record Stored(long seq, Address end, byte[] body) {}

  private final Sql sql;
  private final List<Stored> entries = new ArrayList<>();

  /** In order, so that the index is visited once from end to end. */
  private final Map<Long, List<Long>> queues = new TreeMap<>();

  private long lastSeq;
  private long bytes;
  private int part;

  EntryWriter(Sql sql, Progress start) {
    this.sql = sql;
    lastSeq = start.lastSeq();
  }

  long lastSeq() {
    return lastSeq;
  }

  /** Names the open part, which changes only between rounds. */
  void writeTo(int open) {
    part = open;
  }

  void add(TableRoutes.Filed filed) throws SQLException {
    Long seq = ++lastSeq;
    byte[] body = Json.write(filed.entry());
    entries.add(new Stored(seq, filed.entry().end(), body));
    bytes += ROW_OVERHEAD + body.length;
    for (Long key : filed.keys()) {
      List<Long> queue = queues.computeIfAbsent(key, any -> new ArrayList<>(2));
      bytes += Long.BYTES + (queue.isEmpty() ? STRETCH_OVERHEAD : 0);
      queue.add(seq);
    }
    if (bytes > FLUSH_BYTES) {
      flush();
    }
  }

  void flush() throws SQLException {
    if (entries.isEmpty()) {
      return;
    }
    sql.execute(
        Part.naming(WRITE, part),
        entries.stream().mapToLong(Stored::seq).toArray(),
        Sql.texts(entries, entry -> Sql.text(entry.end.position())),
        entries.stream().mapToLong(entry -> entry.end.done()).toArray(),
        entries.stream().map(Stored::body).toArray(byte[][]::new),
        queues.keySet().stream().mapToLong(Long::longValue).toArray(),
        queues.values().stream().mapToLong(queue -> queue.get(queue.size() - 1)).toArray(),
        Sql.texts(queues.values(), EntryWriter::arrayText),
        entries.size(),
        bytes,
        lastSeq,
        entries.get(entries.size() - 1).end.position());
    entries.clear();
    queues.clear();
    bytes = 0;
  }

  private static String arrayText(List<Long> numbers) {
    StringBuilder text = new StringBuilder();
    for (long number : numbers) {
      text.append(text.isEmpty() ? '{' : ',').append(number);
    }
    return text.append('}').toString();
  }
}

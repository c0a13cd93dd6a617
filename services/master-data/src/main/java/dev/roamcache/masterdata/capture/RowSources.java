package dev.roamcache.masterdata.capture;

import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Asks the master for the columns of a logged row. The stream cannot say, since it leaves generated
 * ones out. An answer newer than the row does no harm: the table's fingerprint is newer too.
 */
final class RowSources implements OldRows.Sources {
  private static final String COLUMNS =
      """
      SELECT coalesce(pg_partition_root(attrelid)::oid, attrelid), attname FROM pg_attribute
      WHERE attrelid = ?::oid AND attnum > 0 AND NOT attisdropped
      ORDER BY attnum""";

  private final Session session;
  private final Map<Long, OldRows.Source> known = new HashMap<>();

  RowSources(Session session) {
    this.session = session;
  }

  @Override
  public Optional<OldRows.Source> find(long oid) throws SQLException {
    if (!known.containsKey(oid)) {
      List<List<String>> rows = session.texts(Sql.of(COLUMNS, Long.toString(oid)));
      if (!rows.isEmpty()) {
        List<String> columns = rows.stream().map(row -> row.get(1)).toList();
        known.put(oid, new OldRows.Source(Long.parseLong(rows.get(0).get(0)), columns));
      }
    }
    return Optional.ofNullable(known.get(oid));
  }

  /** Called after any DDL on a table or partition. */
  void forget(long oid) {
    known.remove(oid);
  }
}

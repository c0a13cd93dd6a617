package dev.roamcache.jdbc;

import dev.roamcache.client.TableInfo;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a value that the master has yet to work out from being read as NULL.
 *
 * <p>An answer says only that it is incomplete, not where. So a NULL in one is believed only if its
 * column is named as a table's column that the master does not fill.
 */
final class UnknownValues {
  private final Session session;
  private final Map<String, Boolean> believed = new HashMap<>();

  UnknownValues(Session session) {
    this.session = session;
  }

  void requireTrueNull(String label) throws SQLException {
    if (session.unknownAsNull()) {
      return;
    }
    Boolean known = believed.get(label);
    if (known == null) {
      List<TableInfo.Column> namesakes =
          session.tables().stream()
              .flatMap(table -> table.columns().stream())
              .filter(column -> column.name().equals(label))
              .toList();
      known = !namesakes.isEmpty() && namesakes.stream().noneMatch(UnknownValues::masterFills);
      believed.put(label, known);
    }
    if (!known) {
      throw Errors.of(
          "55R01",
          "the value of "
              + label
              + " may be one that the master has yet to work out; leave the column out, give it a value, or connect with unknown=null");
    }
  }

  private static boolean masterFills(TableInfo.Column column) {
    return column.computed() || column.filledByMaster();
  }
}

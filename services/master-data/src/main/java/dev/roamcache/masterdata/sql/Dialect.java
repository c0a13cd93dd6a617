package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.tree.Rel;
import java.util.Map;
import java.util.Objects;

/** What the SQL for one statement depends on, beyond the statement. */
record Dialect(Map<String, Layout> layouts, TypeSql types, Collating collating, Neutral neutral) {
  private static final int MOST_CHARACTERS = 16 << 20;

  /** A tree may share its parts, and its text then doubles with each level. */
  static String bounded(String sql) {
    if (sql.length() > MOST_CHARACTERS) {
      throw ErrorCode.LIMIT.because("the statement has too many terms");
    }
    return sql;
  }

  String table(Rel.Scan scan) {
    return Objects.requireNonNull(layouts.get(scan.table().table().id())).sql();
  }
}

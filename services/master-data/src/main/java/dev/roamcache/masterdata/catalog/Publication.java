package dev.roamcache.masterdata.catalog;

import dev.roamcache.masterdata.database.Locks;
import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import java.sql.SQLException;
import java.util.List;

/** PostgreSQL's publication, which decides whose changes the log stream carries. */
public final class Publication {
  public static final String NAME = "roamcache";

  private static final int PUBLISHES_GENERATED_COLUMNS = 180_000;

  private Publication() {}

  /** Creates the publication, with the catalog's table in it, unless it exists. */
  public static void ensure(Session session, String catalogTable) throws SQLException {
    if (contains(session, catalogTable)) {
      return;
    }
    session.execute(Locks.CATALOG.exclusive(""));
    if (!session.holds(Sql.of("SELECT true FROM pg_publication WHERE pubname = ?", NAME))) {
      // From version 18, a full replica identity needs generated columns to be published.
      boolean generated =
          session.holds(
              Sql.of(
                  "SELECT current_setting('server_version_num')::integer >= "
                      + PUBLISHES_GENERATED_COLUMNS));
      session.execute(
          Sql.of("CREATE PUBLICATION " + NAME + " WITH (publish_via_partition_root = true")
              .add(generated ? ", publish_generated_columns = stored)" : ")"));
    }
    add(session, catalogTable);
  }

  /** Makes the log carry whole old and new rows of a table, and tells whether it did not before. */
  static boolean add(Session session, String table) throws SQLException {
    Sql lacking =
        Sql.of(
            """
            SELECT oid::regclass FROM pg_class
            WHERE relreplident <> 'f' AND oid IN (
              SELECT ?::regclass UNION SELECT relid FROM pg_partition_tree(?::regclass))""",
            table,
            table);
    List<List<String>> parts = session.texts(lacking);
    for (List<String> part : parts) {
      session.execute(Sql.of("ALTER TABLE " + part.get(0) + " REPLICA IDENTITY FULL"));
    }
    boolean absent = !contains(session, table);
    if (absent) {
      // The stream would miss what a transaction still open has already written.
      session.execute(Sql.of("LOCK TABLE " + table + " IN SHARE MODE"));
      session.execute(Sql.of("ALTER PUBLICATION " + NAME + " ADD TABLE " + table));
    }
    return absent || !parts.isEmpty();
  }

  static void remove(Session session, String table) throws SQLException {
    if (contains(session, table)) {
      session.execute(Sql.of("ALTER PUBLICATION " + NAME + " DROP TABLE " + table));
    }
  }

  private static boolean contains(Session session, String table) throws SQLException {
    return session.holds(
        Sql.of(
            """
            SELECT true FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid
            WHERE p.pubname = ? AND r.prrelid = to_regclass(?)""",
            NAME,
            table));
  }
}

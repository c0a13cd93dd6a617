package dev.roamcache.bench.reads;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Orders of five lines each. The same statements make them on PostgreSQL and on SQLite.
 *
 * @param prefix starts the name of each table
 * @param rows how many lines there are
 */
record Shop(String prefix, int rows) {
  static final int LINES_PER_ORDER = 5;
  static final int HIGHEST_PRICE = 100_000;

  private static final String COUNTING =
      " WITH RECURSIVE n(g) AS (SELECT CAST(0 AS bigint) UNION ALL SELECT g + 1 FROM n WHERE g + 1 < %d) ";

  String orders() {
    return prefix + "_orders";
  }

  String lines() {
    return prefix + "_lines";
  }

  void create(Connection database, boolean indexed) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(
          "CREATE TABLE " + orders() + " (id integer PRIMARY KEY, customer text, status text)");
      statement.execute(
          "CREATE TABLE "
              + lines()
              + " (id integer PRIMARY KEY, order_id integer, product integer, qty integer, cents integer, note text)");
      statement.execute(
          "INSERT INTO "
              + orders()
              + COUNTING.formatted(rows / LINES_PER_ORDER)
              + "SELECT g, 'Customer ' || (g * 31 % 5000), CASE g % 4 WHEN 0 THEN 'open' ELSE 'sent' END FROM n");
      statement.execute(
          "INSERT INTO "
              + lines()
              + COUNTING.formatted(rows)
              + "SELECT g, g / %d, g * 37 %% 100, 1 + g %% 9, g * 48271 %% %d,"
                  .formatted(LINES_PER_ORDER, HIGHEST_PRICE)
              + " 'Deliver to the side door, parcel ' || (g * 7919) FROM n");
      if (indexed) {
        statement.execute("CREATE INDEX %1$s_by_order ON %1$s (order_id)".formatted(lines()));
        statement.execute("CREATE INDEX %1$s_by_price ON %1$s (cents, id)".formatted(lines()));
      }
      statement.execute("ANALYZE " + orders());
      statement.execute("ANALYZE " + lines());
    }
  }

  static Connection sqlite(Path file) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:sqlite:" + file + "?journal_mode=WAL&locking_mode=EXCLUSIVE");
  }
}

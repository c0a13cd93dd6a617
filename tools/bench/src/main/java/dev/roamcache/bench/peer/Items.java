package dev.roamcache.bench.peer;

import dev.roamcache.client.Options;
import dev.roamcache.tools.connection.Profile;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** The peer benchmark's table: price equals id, with 100-byte notes and an index on price. */
public final class Items implements AutoCloseable {
  private final Profile profile;
  private final String table = "item_" + Long.toString(System.currentTimeMillis(), 36);
  private final Connection database;
  private int rows;

  public Items(Profile profile, int rows) throws SQLException {
    this.profile = profile;
    database = profile.connect();
    run(
        "CREATE TABLE $ (id int PRIMARY KEY, price int, qty int, note text); CREATE INDEX ON $ (price, id)");
    growTo(rows);
    profile.rest().put("/v1/tables/" + table, Map.of());
  }

  public String table() {
    return table;
  }

  public Profile profile() {
    return profile;
  }

  private void growTo(int wanted) throws SQLException {
    run(
        "INSERT INTO $ SELECT g, g, 0, left(md5(g||'a')||md5(g||'b')||md5(g||'c')||md5(g||'d'), 100) FROM generate_series("
            + rows
            + ", "
            + (wanted - 1)
            + ") g");
    rows = wanted;
    run("VACUUM ANALYZE $");
    run("CHECKPOINT");
  }

  /** Runs plain SQL, with {@code $} for the table. */
  public void run(String sql) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(sql.replace("$", table));
    }
  }

  /** Options for a new device with an in-memory store. */
  public Options device(String name) {
    return Options.of(
        profile.url(), profile.rest().deviceToken(table + "-" + name, Map.of(), 3600));
  }

  String range() {
    return "SELECT * FROM " + table + " WHERE price >= ? AND price < ?";
  }

  @Override
  public void close() throws SQLException {
    try (database) {
      profile.rest().delete("/v1/tables/" + table);
      run("DROP TABLE $");
    }
  }
}

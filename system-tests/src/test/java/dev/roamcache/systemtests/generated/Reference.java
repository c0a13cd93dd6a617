package dev.roamcache.systemtests.generated;

import dev.roamcache.systemtests.harness.Platform;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.postgresql.jdbc.PgResultSet;

/** PostgreSQL's answers in one round's schema. Its writes last only until {@link #rollBack}. */
final class Reference implements AutoCloseable {
  private final Connection connection;
  private final String schema;
  private final Map<Integer, String> typeNames = new HashMap<>();

  Reference(Platform platform, String schema) throws SQLException {
    this.schema = schema;
    connection = platform.connect();
    run(
        "SET TIME ZONE 'UTC'; SET jit = off; SET synchronous_commit = off; CREATE SCHEMA "
            + schema);
  }

  void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql.replace("lib.", schema + "."));
    }
  }

  void begin() throws SQLException {
    run("BEGIN; SAVEPOINT kept");
  }

  /** Puts the writes so far beyond the reach of {@link #undo} and of errors. */
  void keep() throws SQLException {
    run("RELEASE kept; SAVEPOINT kept");
  }

  void undo() throws SQLException {
    run("ROLLBACK TO kept");
  }

  void rollBack() throws SQLException {
    run("ROLLBACK");
  }

  Answer answer(Sql sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      return statement.execute(sql.inlined().replace("lib.", schema + "."))
          ? read(statement.getResultSet(), sql.writes())
          : Answer.affected(statement.getUpdateCount());
    } catch (SQLException e) {
      undo();
      return Answer.failed(e.getSQLState() + ": " + e.getMessage().lines().findFirst().orElse(""));
    }
  }

  private Answer read(ResultSet found, boolean written) throws SQLException {
    List<String> columns = new ArrayList<>();
    List<String> types = new ArrayList<>();
    for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
      columns.add(found.getMetaData().getColumnLabel(column));
      types.add(typeName(found.unwrap(PgResultSet.class).getColumnOID(column)));
    }
    List<List<String>> rows = new ArrayList<>();
    while (found.next()) {
      List<String> row = new ArrayList<>();
      for (int column = 1; column <= columns.size(); column++) {
        row.add(found.getString(column));
      }
      rows.add(row);
    }
    return new Answer(columns, types, rows, written ? rows.size() : 0, "");
  }

  /** The driver's own names are not always those of {@code pg_type}. */
  private String typeName(int oid) throws SQLException {
    if (!typeNames.containsKey(oid)) {
      try (Statement statement = connection.createStatement();
          ResultSet found =
              statement.executeQuery("SELECT typname FROM pg_type WHERE oid = " + oid)) {
        found.next();
        typeNames.put(oid, found.getString(1));
      }
    }
    return typeNames.get(oid);
  }

  @Override
  public void close() throws SQLException {
    try (connection) {
      run("DROP SCHEMA " + schema + " CASCADE");
    }
  }
}

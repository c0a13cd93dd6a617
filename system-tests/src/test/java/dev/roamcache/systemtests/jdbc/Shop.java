package dev.roamcache.systemtests.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.roamcache.client.Roamcache;
import dev.roamcache.systemtests.harness.Platform;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** A test's own tables, whose names start with {@code $t} in SQL, and one device's connections. */
final class Shop implements AutoCloseable {
  static final String CUSTOMERS_AND_SALES =
      """
      CREATE TABLE $t_customer (id serial PRIMARY KEY, name varchar(40) NOT NULL UNIQUE,
        credit numeric(8, 2) DEFAULT 0, tags text[], profile jsonb, note text);
      CREATE TABLE $t_sale (id bigserial PRIMARY KEY, customer int NOT NULL REFERENCES $t_customer,
        amount int CHECK (amount > 0), day date, made timestamptz DEFAULT now());
      CREATE INDEX $t_by_day ON $t_sale (day, amount);
      INSERT INTO $t_customer (name, credit) VALUES ('Ada', 10), ('Bo', 20);
      INSERT INTO $t_sale (customer, amount, day) VALUES (1, 5, '2024-03-01'), (1, 7, '2024-03-02')""";

  final Platform platform = Platform.shared();
  final String name = Platform.unique("t");
  final String token = platform.deviceToken(name);
  final String url = "jdbc:roamcache:" + platform.url();
  private final List<String> tables;
  private final List<Connection> connections = new ArrayList<>();

  Shop() {
    this(CUSTOMERS_AND_SALES, "$t_customer", "$t_sale");
  }

  Shop(String schema, String... tables) {
    this.tables = Stream.of(tables).map(this::fill).toList();
    platform.sql(fill(schema));
    this.tables.forEach(
        table -> platform.admin().put("/v1/tables/" + table, Map.of("writable", true)));
  }

  String fill(String sql) {
    return sql.replace("$t", name);
  }

  Connection connect() throws SQLException {
    return connect("");
  }

  Connection connect(String settings) throws SQLException {
    Connection connection = DriverManager.getConnection(url + "?" + settings, "anyone", token);
    connections.add(connection);
    return connection;
  }

  /** Caches every table, and goes offline. */
  void leave(Roamcache cache) {
    tables.forEach(table -> cache.cache("SELECT * FROM " + table));
    cache.disconnect();
  }

  Connection offline() throws SQLException {
    Connection connection = connect();
    leave(connection.unwrap(Roamcache.class));
    return connection;
  }

  int update(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(fill(sql));
    }
  }

  /** An answer as text, such as {@code [[1, a], [2, null]]}. */
  String rows(Connection connection, String select) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(fill(select))).toString();
    }
  }

  String master(String select) {
    return platform.query(fill(select)).toString();
  }

  /** The strings in these columns, or in all. */
  static List<List<String>> rows(ResultSet result, String... columns) throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    int count = columns.length == 0 ? result.getMetaData().getColumnCount() : columns.length;
    while (result.next()) {
      List<String> row = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        row.add(columns.length == 0 ? result.getString(i + 1) : result.getString(columns[i]));
      }
      rows.add(row);
    }
    return rows;
  }

  static Exception assertFails(String state, ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown).isInstanceOf(SQLException.class);
    SQLException failure = (SQLException) thrown;
    assertThat(failure.getSQLState()).as(failure.getMessage()).isEqualTo(state);
    return failure;
  }

  void closeConnections() throws SQLException {
    for (Connection connection : connections) {
      connection.close();
    }
  }

  @Override
  public void close() throws SQLException {
    closeConnections();
    tables.forEach(
        table ->
            platform.http().send("DELETE", "/v1/tables/" + table, platform.profile().token(), ""));
  }
}

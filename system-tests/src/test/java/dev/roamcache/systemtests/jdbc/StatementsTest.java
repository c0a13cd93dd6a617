package dev.roamcache.systemtests.jdbc;

import static dev.roamcache.systemtests.jdbc.Shop.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Roamcache;
import dev.roamcache.systemtests.harness.Platform;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Results, batches, generated keys, limits and errors. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StatementsTest {
  private static final String ENDLESS =
      "SELECT count(*) FROM generate_series(1, 100000) a, generate_series(1, 100000) b WHERE a + b < 0";

  @AutoClose private final Shop shop = new Shop();

  @AfterEach
  void closeConnections() throws SQLException {
    shop.closeConnections();
  }

  @Test
  void aScrollableResultMovesBothWaysWithinItsMostRows() throws SQLException {
    Statement statement =
        shop.connect()
            .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY);
    statement.setMaxRows(3);
    ResultSet result = statement.executeQuery("SELECT n FROM generate_series(11, 20) n");
    assertFails("24000", () -> result.getInt(1));
    assertThat(result.last()).isTrue();
    assertThat(result.getInt("N")).isEqualTo(13);
    assertThat(result.absolute(-3) && result.isFirst()).isTrue();
    assertThat(result.relative(Integer.MAX_VALUE)).isFalse();
    assertThat(result.previous() && result.getRow() == 3).isTrue();
    assertFails("22023", () -> result.getInt(2));
    assertFails("42703", () -> result.getInt("m"));
    assertFails("0A000", () -> result.updateInt(1, 0));
    assertFails("24000", () -> shop.connect().createStatement().executeQuery("SELECT 1").first());
  }

  @Test
  void severalStatementsGiveTheirResultsInTurn() throws SQLException {
    PreparedStatement statement =
        shop.connect()
            .prepareStatement(
                shop.fill(
                    "UPDATE $t_customer SET note = ? WHERE id < 3; SELECT note FROM $t_customer WHERE id = ?"));
    assertThat(statement.getParameterMetaData().getParameterCount()).isEqualTo(2);
    statement.setString(1, "why?");
    assertThat(assertFails("22023", statement::execute)).hasMessage("parameter 2 has no value");
    statement.setInt(2, 1);
    assertThat(statement.execute()).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(2);
    assertThat(statement.getMoreResults()).isTrue();
    assertThat(Shop.rows(statement.getResultSet())).hasToString("[[why?]]");
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);
  }

  @Test
  void onlineGeneratedKeysAreTheMastersAlsoForABatch() throws SQLException {
    PreparedStatement insert =
        shop.connect()
            .prepareStatement(
                shop.fill("INSERT INTO $t_sale (customer, amount) VALUES (2, ?)"),
                Statement.RETURN_GENERATED_KEYS);
    insert.setInt(1, 100);
    assertThat(insert.executeUpdate()).isEqualTo(1);
    assertThat(insert.getWarnings() == null).isTrue();
    ResultSet keys = insert.getGeneratedKeys();
    keys.next();
    assertThat(shop.platform.query(shop.fill("SELECT id, made FROM $t_sale WHERE amount = 100")))
        .containsExactly(List.of(keys.getLong("id"), keys.getTimestamp("made")));

    for (int amount : new int[] {101, 102}) {
      insert.setInt(1, amount);
      insert.addBatch();
    }
    assertThat(insert.executeBatch()).containsExactly(1, 1);
    assertThat(Shop.rows(insert.getGeneratedKeys(), "id"))
        .hasToString(
            shop.master("SELECT id FROM $t_sale WHERE amount IN (101, 102) ORDER BY amount"));
  }

  @Test
  void aBatchUnderAutocommitIsAllOrNothing() throws SQLException {
    Statement batch = shop.connect().createStatement();
    batch.addBatch(shop.fill("INSERT INTO $t_customer (name) VALUES ('Lost')"));
    batch.addBatch(shop.fill("INSERT INTO $t_sale (customer, amount) VALUES (1, -1)"));
    BatchUpdateException failure = (BatchUpdateException) assertFails("23514", batch::executeBatch);
    assertThat(failure.getUpdateCounts())
        .containsExactly(Statement.EXECUTE_FAILED, Statement.EXECUTE_FAILED);
    assertThat(shop.master("SELECT id FROM $t_customer WHERE name = 'Lost'")).isEqualTo("[]");
    assertThat(batch.executeBatch()).isEmpty();
  }

  @Test
  void aValueThatTheMasterHasYetToWorkOutIsNotReadAsNull() throws SQLException {
    Statement statement = shop.offline().createStatement();
    statement.executeUpdate(shop.fill("INSERT INTO $t_sale (customer) VALUES (1)"));
    assertThat(statement.getWarnings().getSQLState()).isEqualTo("01R01");

    String select =
        shop.fill("SELECT day, made, made AS renamed FROM $t_sale WHERE amount IS NULL");
    ResultSet result = statement.executeQuery(select);
    assertThat(statement.getWarnings().getSQLState()).isEqualTo("01R02");
    assertThat(result.next()).isTrue();
    assertThat(result.getDate("day")).isNull();
    assertFails("55R01", () -> result.getTimestamp("made"));
    assertFails("55R01", () -> result.getObject("renamed"));

    ResultSet lenient = shop.connect("unknown=null").createStatement().executeQuery(select);
    assertThat(Shop.rows(lenient)).hasToString("[[null, null, null]]");
    assertThat(lenient.getWarnings().getSQLState()).isEqualTo("01R02");
  }

  @Test
  void anUncoveredOfflineQueryFailsUnlessPartialAnswersAreWanted() throws SQLException {
    Connection connection = shop.connect();
    shop.rows(connection, "SELECT name FROM $t_customer WHERE id = 1");
    connection.unwrap(Roamcache.class).disconnectNow();
    assertFails("55R03", () -> shop.rows(connection, "SELECT name FROM $t_customer"));
    ResultSet partial =
        shop.connect("partial=true")
            .createStatement()
            .executeQuery(shop.fill("SELECT name FROM $t_customer"));
    assertThat(Shop.rows(partial)).hasToString("[[Ada]]");
    assertThat(partial.getWarnings().getSQLState()).isEqualTo("01R02");
  }

  @Test
  void aRunawayQueryEndsAtItsTimeoutOrWhenCancelled() throws SQLException {
    Statement statement = shop.connect().createStatement();
    statement.setQueryTimeout(1);
    assertThat(assertFails("57014", () -> statement.executeQuery(ENDLESS)))
        .isInstanceOf(SQLTimeoutException.class);

    statement.setQueryTimeout(0);
    CompletableFuture<Exception> ended =
        CompletableFuture.supplyAsync(
            () -> assertFails("57014", () -> statement.executeQuery(ENDLESS)));
    Platform.eventually()
        .until(
            () -> {
              statement.cancel();
              return ended.isDone();
            });
    assertThat(ended.join()).isNotInstanceOf(SQLTimeoutException.class);
    assertThat(Shop.rows(statement.executeQuery("SELECT 1"))).hasToString("[[1]]");
  }

  @Test
  void anApplicationsOwnIndexShowsInTheMetadata() throws SQLException {
    Connection connection = shop.offline();
    shop.update(connection, "CREATE INDEX own ON $t_customer (note)");
    assertThat(
            Shop.rows(
                connection
                    .getMetaData()
                    .getIndexInfo(null, null, shop.fill("$t_customer"), false, true),
                "INDEX_NAME"))
        .contains(List.of("own"));
    assertThat(shop.rows(connection, "EXPLAIN SELECT id FROM $t_customer WHERE note = 'a'"))
        .contains("note");
    shop.update(connection, "DROP INDEX own");
  }

  @Test
  void errorsHavePostgresSqlStates() throws SQLException {
    List<String> mistakes =
        List.of(
            "SELECT 1 +",
            "SELECT (1",
            "SELECT 'open",
            "SELECT * FROM $t_nothing",
            "SELECT nothing FROM $t_sale",
            "SELECT x.id FROM $t_sale",
            "SELECT id FROM $t_sale, $t_customer",
            "SELECT id, count(*) FROM $t_sale",
            "SELECT 1 / 0",
            "SELECT 2147483647 + 1",
            "SELECT 'x'::int",
            "SELECT 'x'::date",
            "SELECT 'x'::uuid",
            "SELECT day + true FROM $t_sale",
            "SELECT lower(1, 2)",
            "SELECT 1 WHERE 1",
            "SELECT (SELECT id FROM $t_sale)",
            "INSERT INTO $t_customer (id, name) VALUES (1, 'Again')",
            "INSERT INTO $t_customer (name) VALUES ('Ada')",
            "INSERT INTO $t_customer (name) VALUES (NULL)",
            "INSERT INTO $t_customer (name) VALUES (repeat('x', 41))",
            "INSERT INTO $t_sale (customer) VALUES (999)",
            "UPDATE $t_customer SET credit = 1e9",
            "UPDATE $t_customer SET nothing = 1");
    try (Connection postgres = shop.platform.connect()) {
      assertThat(states(shop.connect(), mistakes))
          .containsExactlyElementsOf(states(postgres, mistakes));
    }
  }

  private List<String> states(Connection connection, List<String> statements) throws SQLException {
    List<String> states = new ArrayList<>();
    for (String sql : statements) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(shop.fill(sql));
        states.add(sql + " runs");
      } catch (SQLException e) {
        states.add(sql + " gives " + e.getSQLState());
      }
    }
    return states;
  }
}

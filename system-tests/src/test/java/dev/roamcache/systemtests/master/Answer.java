package dev.roamcache.systemtests.master;

import com.fasterxml.jackson.databind.JsonNode;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Output;
import dev.roamcache.systemtests.harness.Platform;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A statement's result, in one form whether {@code master-data} or PostgreSQL alone gave it. */
record Answer(List<String> columns, List<List<String>> rows, long count) {
  /** The results of statements that go through {@code master-data}. */
  static List<Answer> through(TestTable table, String... statements) {
    return table
        .run(String.join("; ", statements))
        .path("results")
        .valueStream()
        .map(Answer::of)
        .toList();
  }

  /** The results of statements that go straight to PostgreSQL, and are then undone. */
  static List<Answer> direct(TestTable table, String... statements) throws SQLException {
    try (Connection connection = Platform.shared().connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.execute("SET TimeZone = 'UTC'; SET IntervalStyle = 'postgres'");
      List<Answer> answers = new ArrayList<>();
      for (String sql : statements) {
        answers.add(
            statement.execute(table.fill(sql))
                ? of(statement.getResultSet(), sql.contains("RETURNING"))
                : new Answer(List.of(), List.of(), statement.getUpdateCount()));
      }
      connection.rollback();
      return answers;
    }
  }

  private static Answer of(JsonNode result) {
    return new Answer(
        result.path("columns").valueStream().map(JsonNode::asText).toList(),
        result
            .path("rows")
            .valueStream()
            .map(
                row ->
                    row.valueStream()
                        .map(
                            value ->
                                text(value.isNumber() ? value.decimalValue() : value.asText(null)))
                        .toList())
            .toList(),
        result.path("count").asLong(-1));
  }

  private static Answer of(ResultSet result, boolean counted) throws SQLException {
    ResultSetMetaData shape = result.getMetaData();
    List<String> columns = new ArrayList<>();
    for (int i = 1; i <= shape.getColumnCount(); i++) {
      columns.add(shape.getColumnLabel(i));
    }
    List<List<String>> rows = new ArrayList<>();
    while (result.next()) {
      List<String> row = new ArrayList<>();
      for (int i = 1; i <= columns.size(); i++) {
        row.add(text(Output.json(Kind.ofBuiltIn(shape.getColumnTypeName(i)), result.getString(i))));
      }
      rows.add(row);
    }
    return new Answer(columns, rows, counted ? rows.size() : -1);
  }

  private static String text(@Nullable Object value) {
    return value instanceof BigDecimal number
        ? number.stripTrailingZeros().toPlainString()
        : Objects.toString(value, "NULL");
  }
}

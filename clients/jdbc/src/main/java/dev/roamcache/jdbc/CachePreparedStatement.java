package dev.roamcache.jdbc;

import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parsed statement that runs with the values last set. */
final class CachePreparedStatement extends ParameterSetters {
  private static final Object UNSET = new Object();

  private final Script script;
  private final @Nullable Object[] values;

  CachePreparedStatement(CacheConnection connection, int resultType, Script script) {
    super(connection, resultType);
    this.script = script;
    values = new Object[script.parameters()];
    Arrays.fill(values, UNSET);
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return query(bound());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return narrow(executeLargeUpdate());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return update(bound());
  }

  @Override
  public boolean execute() throws SQLException {
    return run(bound());
  }

  @Override
  public void addBatch() throws SQLException {
    addToBatch(bound());
  }

  @Override
  public void clearParameters() throws SQLException {
    requireOpen();
    Arrays.fill(values, UNSET);
  }

  /** Null until there is a result, since the columns' types can depend on the values. */
  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    ResultSet result = getResultSet();
    return result == null || result.isClosed() ? null : result.getMetaData();
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    requireOpen();
    return new ParameterDescription(values.length);
  }

  @Override
  void set(int number, @Nullable Object value) throws SQLException {
    requireOpen();
    values[Errors.index(number, values.length, "parameter")] = value;
  }

  @Override
  List<Command> commands(String sql, @Nullable String keyColumns) throws SQLException {
    throw Errors.of("42809", "a PreparedStatement runs only the SQL that it was prepared with");
  }

  private List<Command> bound() throws SQLException {
    requireOpen();
    for (int i = 0; i < values.length; i++) {
      if (values[i] == UNSET) {
        throw Errors.of(Errors.BAD_ARGUMENT, "parameter " + (i + 1) + " has no value");
      }
    }
    return script.bind(Arrays.asList(values.clone()));
  }
}

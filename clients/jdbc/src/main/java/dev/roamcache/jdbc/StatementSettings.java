package dev.roamcache.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** What a statement is told before it runs. */
abstract class StatementSettings extends Wrapping implements Statement {
  private final CacheConnection connection;
  private final int resultType;
  private long maxRows;
  private int timeout;
  private int fetchSize;
  private int fetchDirection = ResultSet.FETCH_FORWARD;
  private boolean poolable = this instanceof PreparedStatement;
  private boolean closeOnCompletion;

  StatementSettings(CacheConnection connection, int resultType) {
    this.connection = connection;
    this.resultType = resultType;
  }

  final Session session() {
    return connection.session();
  }

  final void requireOpen() throws SQLException {
    session().requireOpen();
    if (isClosed()) {
      throw Errors.of(Errors.WRONG_STATE, "the statement is closed");
    }
  }

  static int narrow(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }

  @Override
  public Connection getConnection() throws SQLException {
    requireOpen();
    return connection;
  }

  @Override
  public int getMaxFieldSize() throws SQLException {
    requireOpen();
    return 0;
  }

  @Override
  public void setMaxFieldSize(int bytes) throws SQLException {
    requireOpen();
    if (bytes != 0) {
      throw Errors.unsupported("cutting values short");
    }
  }

  @Override
  public int getMaxRows() throws SQLException {
    return narrow(getLargeMaxRows());
  }

  @Override
  public void setMaxRows(int rows) throws SQLException {
    setLargeMaxRows(rows);
  }

  @Override
  public long getLargeMaxRows() throws SQLException {
    requireOpen();
    return maxRows;
  }

  @Override
  public void setLargeMaxRows(long rows) throws SQLException {
    requireOpen();
    Errors.requireNotNegative(rows, "the most rows");
    maxRows = rows;
  }

  @Override
  public void setEscapeProcessing(boolean on) throws SQLException {
    requireOpen();
    if (on) {
      throw Errors.unsupported("JDBC's escape syntax");
    }
  }

  @Override
  public int getQueryTimeout() throws SQLException {
    requireOpen();
    return timeout;
  }

  @Override
  public void setQueryTimeout(int seconds) throws SQLException {
    requireOpen();
    Errors.requireNotNegative(seconds, "the timeout");
    timeout = seconds;
  }

  @Override
  public void setCursorName(String name) throws SQLException {
    throw Errors.unsupported("named cursors");
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    requireOpen();
    fetchDirection = Cursor.direction(direction);
  }

  @Override
  public int getFetchDirection() throws SQLException {
    requireOpen();
    return fetchDirection;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    requireOpen();
    Errors.requireNotNegative(rows, "the fetch size");
    fetchSize = rows;
  }

  @Override
  public int getFetchSize() throws SQLException {
    requireOpen();
    return fetchSize;
  }

  @Override
  public int getResultSetConcurrency() throws SQLException {
    requireOpen();
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public int getResultSetType() throws SQLException {
    requireOpen();
    return resultType;
  }

  @Override
  public int getResultSetHoldability() throws SQLException {
    requireOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public void setPoolable(boolean on) throws SQLException {
    requireOpen();
    poolable = on;
  }

  @Override
  public boolean isPoolable() throws SQLException {
    requireOpen();
    return poolable;
  }

  @Override
  public void closeOnCompletion() throws SQLException {
    requireOpen();
    closeOnCompletion = true;
  }

  @Override
  public boolean isCloseOnCompletion() throws SQLException {
    requireOpen();
    return closeOnCompletion;
  }
}

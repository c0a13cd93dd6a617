package dev.roamcache.jdbc;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Struct;
import java.util.concurrent.Executor;

/** The parts of a connection that a cache has nothing for. */
abstract class ConnectionRefusals extends Wrapping implements Connection {
  @Override
  public Savepoint setSavepoint() throws SQLException {
    throw Errors.unsupported("savepoints");
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    throw Errors.unsupported("savepoints");
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    throw Errors.unsupported("savepoints");
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    throw Errors.unsupported("savepoints");
  }

  @Override
  public CallableStatement prepareCall(String sql) throws SQLException {
    throw Errors.unsupported("stored procedures");
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
    throw Errors.unsupported("stored procedures");
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    throw Errors.unsupported("stored procedures");
  }

  @Override
  public Clob createClob() throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public Blob createBlob() throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public NClob createNClob() throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public SQLXML createSQLXML() throws SQLException {
    throw Errors.unsupported("SQLXML");
  }

  @Override
  public Struct createStruct(String type, Object[] attributes) throws SQLException {
    throw Errors.unsupported("structs");
  }

  @Override
  public void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
    throw Errors.unsupported("a network timeout");
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    throw Errors.unsupported("a network timeout");
  }
}

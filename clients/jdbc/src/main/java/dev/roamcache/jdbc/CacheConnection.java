package dev.roamcache.jdbc;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import java.sql.Array;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A connection to a cache. */
final class CacheConnection extends ConnectionRefusals {
  private static final String SCHEMA = "public";

  private final Session session;
  private final String url;
  private final Runnable release;
  private final Warnings warnings = new Warnings();
  private boolean released;

  CacheConnection(Session session, String url, Runnable release) {
    this.session = session;
    this.url = url;
    this.release = release;
  }

  Session session() {
    return session;
  }

  @Override
  public Statement createStatement() throws SQLException {
    return createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  @Override
  public Statement createStatement(int type, int concurrency) throws SQLException {
    requireOpen();
    return new CacheStatement(this, supported(type, concurrency));
  }

  @Override
  public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
    setHoldability(holdability);
    return createStatement(type, concurrency);
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    return prepare(sql, null, ResultSet.TYPE_FORWARD_ONLY);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    return prepare(sql, null, supported(type, concurrency));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    setHoldability(holdability);
    return prepareStatement(sql, type, concurrency);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int keys) throws SQLException {
    return prepare(sql, Script.keys(keys), ResultSet.TYPE_FORWARD_ONLY);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int[] keys) throws SQLException {
    return prepare(sql, Script.keys(keys), ResultSet.TYPE_FORWARD_ONLY);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, String[] keys) throws SQLException {
    return prepare(sql, Script.keys(keys), ResultSet.TYPE_FORWARD_ONLY);
  }

  @Override
  public String nativeSQL(String sql) throws SQLException {
    requireOpen();
    return sql;
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    session.autoCommit(on).ifPresent(warnings::addIfTentative);
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    requireOpen();
    return session.autoCommit();
  }

  @Override
  public void commit() throws SQLException {
    requireManual("commit");
    session.commit().ifPresent(warnings::addIfTentative);
  }

  @Override
  public void rollback() throws SQLException {
    requireManual("roll back");
    session.end();
  }

  @Override
  public void setReadOnly(boolean on) throws SQLException {
    session.readOnly(on);
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    requireOpen();
    return session.readOnly();
  }

  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    if (!Capabilities.isIsolationLevel(level)) {
      throw Errors.unsupported("the isolation level " + level);
    }
    session.isolation(level);
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    requireOpen();
    return session.isolation();
  }

  @Override
  public void close() throws SQLException {
    session.stop();
    try {
      finish();
    } catch (RoamcacheException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public void abort(@Nullable Executor executor) throws SQLException {
    if (executor == null) {
      throw Errors.of(Errors.BAD_ARGUMENT, "the executor is null");
    }
    session.stop();
    executor.execute(this::finish);
  }

  @Override
  public boolean isClosed() {
    return session.isClosed();
  }

  /** True offline as well: the connection is to the cache, not to the platform. */
  @Override
  public boolean isValid(int seconds) throws SQLException {
    Errors.requireNotNegative(seconds, "the timeout");
    try {
      return !isClosed() && session.cache().with(Consistency.WEAK).query("SELECT 1").size() == 1;
    } catch (RoamcacheException e) {
      return false;
    }
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    requireOpen();
    return new Catalog(this, url);
  }

  /** JDBC has a driver without catalogs ignore this. */
  @Override
  public void setCatalog(String catalog) throws SQLException {
    requireOpen();
  }

  @Override
  public @Nullable String getCatalog() throws SQLException {
    requireOpen();
    return null;
  }

  @Override
  public void setSchema(@Nullable String schema) throws SQLException {
    requireOpen();
    if (schema != null && !schema.equals(SCHEMA)) {
      throw Errors.unsupported(
          "another default schema; write " + schema + " before the table's name");
    }
  }

  @Override
  public String getSchema() throws SQLException {
    requireOpen();
    return SCHEMA;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    requireOpen();
    return warnings.first();
  }

  @Override
  public void clearWarnings() throws SQLException {
    requireOpen();
    warnings.clear();
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    requireOpen();
    return new HashMap<>();
  }

  @Override
  public void setTypeMap(Map<String, Class<?>> map) throws SQLException {
    requireOpen();
    PgType.requireNoMap(map);
  }

  @Override
  public void setHoldability(int holdability) throws SQLException {
    requireOpen();
    if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT) {
      throw Errors.unsupported("closing results at a commit");
    }
  }

  @Override
  public int getHoldability() throws SQLException {
    requireOpen();
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public void setClientInfo(String name, String value) throws SQLClientInfoException {
    if (isClosed()) {
      throw new SQLClientInfoException("the connection is closed", "08003", Map.of());
    }
    warnings.add(new SQLWarning("there is no client info property " + name, "01000"));
  }

  @Override
  public void setClientInfo(Properties properties) throws SQLClientInfoException {
    for (String name : properties.stringPropertyNames()) {
      setClientInfo(name, properties.getProperty(name));
    }
  }

  @Override
  public @Nullable String getClientInfo(String name) throws SQLException {
    requireOpen();
    return null;
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    requireOpen();
    return new Properties();
  }

  @Override
  public Array createArrayOf(String type, Object[] elements) throws SQLException {
    requireOpen();
    return SqlArray.of(type, elements);
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    requireOpen();
    return as(type, type == Roamcache.class ? session.cache() : this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type == Roamcache.class || type.isInstance(this);
  }

  private void requireOpen() throws SQLException {
    session.requireOpen();
  }

  private void requireManual(String action) throws SQLException {
    if (getAutoCommit()) {
      throw Errors.of("25P01", "there is nothing to " + action + " while autocommit is on");
    }
  }

  private PreparedStatement prepare(String sql, @Nullable String keys, int type)
      throws SQLException {
    requireOpen();
    return new CachePreparedStatement(this, type, Script.of(sql, keys));
  }

  private static int supported(int type, int concurrency) throws SQLException {
    if (!Capabilities.isResultType(type)) {
      throw Errors.unsupported("results that are sensitive to later changes");
    }
    if (concurrency != ResultSet.CONCUR_READ_ONLY) {
      throw Errors.unsupported("updatable results");
    }
    return type;
  }

  private synchronized void finish() {
    if (!released) {
      released = true;
      try {
        session.end();
      } finally {
        release.run();
      }
    }
  }
}

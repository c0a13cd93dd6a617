package dev.roamcache.jdbc;

import dev.roamcache.client.QueryLimits;
import dev.roamcache.client.Roamcache;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connections to a cache that the application has opened, and will close. They take its
 * consistency, its conflict policy and its choice on partial answers.
 */
public final class RoamcacheDataSource implements DataSource {
  private final Roamcache cache;
  private final WriteGate gate = new WriteGate();
  private volatile QueryLimits limits = QueryLimits.DEFAULT;
  private volatile boolean unknownAsNull;
  private volatile @Nullable PrintWriter logWriter;
  private volatile int loginTimeout;

  /** A source over this cache. Its connections cost next to nothing, so it needs no pool. */
  public RoamcacheDataSource(Roamcache cache) {
    this.cache = Objects.requireNonNull(cache, "cache");
  }

  /**
   * Sets the limits of later connections' statements. A statement's own timeout replaces the time,
   * and its {@code cancel()} the cancellation.
   */
  public void setLimits(QueryLimits limits) {
    this.limits = Objects.requireNonNull(limits, "limits");
  }

  /**
   * Whether, on later connections, a value that the master has yet to work out reads as NULL with a
   * warning. By default reading it fails.
   */
  public void setUnknownAsNull(boolean unknownAsNull) {
    this.unknownAsNull = unknownAsNull;
  }

  @Override
  public Connection getConnection() {
    return new CacheConnection(
        new Session(cache, gate, limits, unknownAsNull), Settings.PREFIX, () -> {});
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw Errors.unsupported("another user on an open cache");
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter writer) {
    logWriter = writer;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeout;
  }

  /** Any timeout is met, since the cache is open already. */
  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeout = seconds;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw Errors.unsupported("a parent logger");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return Wrapping.as(type, type.isInstance(cache) ? cache : this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this) || type.isInstance(cache);
  }
}

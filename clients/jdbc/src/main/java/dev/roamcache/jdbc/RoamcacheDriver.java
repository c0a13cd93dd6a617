package dev.roamcache.jdbc;

import dev.roamcache.client.QueryLimits;
import dev.roamcache.client.Roamcache;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for URLs such as {@code jdbc:roamcache:https://host?token=JWT&file=app.db}.
 * Connections to one store share one open cache, which closes with the last of them.
 */
public final class RoamcacheDriver implements Driver {
  static final int MAJOR_VERSION = 0;
  static final int MINOR_VERSION = 1;

  static {
    try {
      DriverManager.registerDriver(new RoamcacheDriver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties properties)
      throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    Settings settings = Settings.of(url, properties);
    SharedCache shared = SharedCache.of(settings);
    Roamcache cache =
        shared
            .hold()
            .with(settings.consistency())
            .with(settings.conflicts())
            .withPartialAnswers(settings.partial());
    return new CacheConnection(
        new Session(cache, shared.gate(), QueryLimits.DEFAULT, settings.unknownAsNull()),
        Settings.PREFIX + settings.platform(),
        shared::release);
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw Errors.of("08001", "the URL is null");
    }
    return url.startsWith(Settings.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties)
      throws SQLException {
    return Settings.describe(acceptsURL(url) ? url : Settings.PREFIX, properties);
  }

  @Override
  public int getMajorVersion() {
    return MAJOR_VERSION;
  }

  @Override
  public int getMinorVersion() {
    return MINOR_VERSION;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw Errors.unsupported("a parent logger");
  }
}

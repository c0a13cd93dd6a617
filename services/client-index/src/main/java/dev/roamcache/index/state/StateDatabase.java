package dev.roamcache.index.state;

import dev.roamcache.kit.database.Jdbc;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The way to the service's schema by plain JDBC. */
@Singleton
public final class StateDatabase {
  private static final int SILENCE_SECONDS = 120;

  /** Work on a connection. */
  public interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  private final DataSource pool;
  private final String url;
  private final Properties properties = new Properties();

  StateDatabase(
      DataSource pool,
      @ConfigProperty(name = "roamcache.state.url") String url,
      @ConfigProperty(name = "roamcache.state.user") String user,
      @ConfigProperty(name = "roamcache.state.password") Optional<String> password,
      @ConfigProperty(name = "roamcache.state.schema") String schema) {
    this.pool = pool;
    this.url = url;
    properties.setProperty("user", user);
    properties.setProperty("password", password.orElse(""));
    properties.setProperty("currentSchema", schema);
    properties.setProperty("ApplicationName", "roamcache-client-index");
    properties.setProperty("socketTimeout", Integer.toString(SILENCE_SECONDS));
  }

  /** Runs work on a pooled connection, where each statement commits by itself. */
  public <T> T call(Work<T> work) {
    try (Connection connection = pool.getConnection()) {
      return work.run(new Sql(connection));
    } catch (SQLException e) {
      throw new Unreachable(e);
    }
  }

  /** Runs work as one transaction. */
  public <T> T transact(Work<T> work) {
    return call(sql -> Jdbc.transact(sql.connection(), () -> work.run(sql)));
  }

  /** A connection outside the pool, for session locks, settings and notifications. */
  public Connection connect() throws SQLException {
    return DriverManager.getConnection(url, properties);
  }

  /** Carries a database error to where it is answered as an outage or a fault. */
  public static final class Unreachable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Unreachable(SQLException cause) {
      super(cause);
    }
  }
}

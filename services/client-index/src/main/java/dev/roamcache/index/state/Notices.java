package dev.roamcache.index.state;

import dev.roamcache.kit.loops.Loop;
import dev.roamcache.protocol.wire.LogPosition;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/**
 * Tells every replica, through PostgreSQL, that what it has cached of some stores is out of date.
 */
@Singleton
public final class Notices {
  private static final String STORE = "store ";
  private static final String TABLE = "table ";
  private static final String EXPIRED = "expired ";
  private static final int PROBE_MILLIS = 10_000;

  /** Receives notices. */
  public interface Listener {
    void storeChanged(String device, String store);

    void tableChanged(String table);

    void allChanged();

    void expired(LogPosition through);
  }

  private final StateDatabase database;

  Notices(StateDatabase database) {
    this.database = database;
  }

  public static void announceTable(Sql sql, String table) throws SQLException {
    announce(sql, TABLE + table);
  }

  public static void announceExpiry(Sql sql, LogPosition through) throws SQLException {
    announce(sql, EXPIRED + through);
  }

  public static void announceAll(Sql sql) throws SQLException {
    announce(sql, "all");
  }

  /** Passes on notices until the connection breaks. Any may have been missed before. */
  public void listen(Listener listener, Loop loop) throws SQLException {
    try (Connection connection = database.connect()) {
      Sql sql = new Sql(connection);
      sql.execute(
          sql.list("SELECT format('LISTEN %I', current_schema())", row -> row.getString(1)).get(0));
      listener.allChanged();
      loop.worked();
      while (!Thread.currentThread().isInterrupted()) {
        PGNotification[] notices =
            connection.unwrap(PGConnection.class).getNotifications(PROBE_MILLIS);
        if (notices == null || notices.length == 0) {
          // Silence may be a dead connection.
          sql.execute("SELECT 1");
        } else {
          Arrays.stream(notices).forEach(notice -> pass(notice.getParameter(), listener));
        }
      }
    }
  }

  private static void pass(String notice, Listener listener) {
    if (notice.startsWith(STORE)) {
      int end = notice.indexOf('\n');
      listener.storeChanged(notice.substring(STORE.length(), end), notice.substring(end + 1));
    } else if (notice.startsWith(TABLE)) {
      listener.tableChanged(notice.substring(TABLE.length()));
    } else if (notice.startsWith(EXPIRED)) {
      listener.expired(LogPosition.parse(notice.substring(EXPIRED.length())));
    } else {
      listener.allChanged();
    }
  }

  private static void announce(Sql sql, String notice) throws SQLException {
    sql.execute("SELECT pg_notify(current_schema(), ?)", notice);
  }
}

package dev.roamcache.masterdata.database;

import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Finds the {@link WriteSettings} that a new connection to the database would start with. */
@Singleton
public final class DatabaseSettings {
  private static final long SERVER_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** From the least particular to the most, so that the last one of a name is the one in force. */
  private static final String ALTERED =
      """
      SELECT unnest(setconfig) FROM (
        SELECT setconfig FROM pg_db_role_setting
        WHERE setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
          AND setrole IN (0, (SELECT oid FROM pg_roles WHERE rolname = session_user))
        ORDER BY setrole, setdatabase) levels""";

  /**
   * The driver sets the time zone as it connects, which hides the server's. {@code initdb} and
   * hosted services give the log the same one.
   */
  private static final String SERVER =
      """
      SELECT replace(name, 'log_', '') || '=' || reset_val FROM pg_settings WHERE name IN
        ('log_timezone', 'DateStyle', 'IntervalStyle', 'extra_float_digits', 'bytea_output', 'search_path')""";

  private static final String MAY_READ_FILES =
      """
      SELECT has_table_privilege('pg_file_settings', 'SELECT')
        AND has_function_privilege('pg_show_all_file_settings()', 'EXECUTE')""";

  private static final String FILES =
      "SELECT name || '=' || setting FROM pg_file_settings WHERE lower(name) = 'timezone' AND error IS NULL ORDER BY seqno";

  private final Optional<String> timeZone;
  private final String printer;
  private volatile @Nullable Server server;

  private record Server(List<List<String>> settings, long readAt) {}

  DatabaseSettings(Master master, MasterSettings settings) {
    timeZone = settings.timeZone();
    printer = master.own("printed");
  }

  /** The session must be one of {@link Master}'s, which keeps the database's search path. */
  public WriteSettings read(Session session) throws SQLException {
    List<List<String>> all = new ArrayList<>(server(session));
    all.addAll(session.texts(Sql.of(ALTERED)));
    Map<String, String> values = new HashMap<>();
    String dateOrder = "MDY";
    for (List<String> row : all) {
      String[] setting = row.get(0).split("=", 2);
      values.put(setting[0].toLowerCase(Locale.ROOT), setting[1]);
      dateOrder =
          setting[0].equalsIgnoreCase("DateStyle") ? order(setting[1], dateOrder) : dateOrder;
    }
    return new WriteSettings(
        timeZone.orElse(values.getOrDefault("timezone", "UTC")),
        dateOrder,
        values.getOrDefault("intervalstyle", "postgres"),
        values.getOrDefault("extra_float_digits", "1"),
        values.getOrDefault("bytea_output", "hex"),
        values.getOrDefault("search_path", "public"),
        printer);
  }

  private List<List<String>> server(Session session) throws SQLException {
    Server known = server;
    if (known == null || System.nanoTime() - known.readAt() > SERVER_NANOS) {
      List<List<String>> settings = new ArrayList<>(session.texts(Sql.of(SERVER)));
      if (session.holds(Sql.of(MAY_READ_FILES))) {
        settings.addAll(session.texts(Sql.of(FILES)));
      }
      known = new Server(settings, System.nanoTime());
      server = known;
    }
    return known.settings();
  }

  private static String order(String dateStyle, String otherwise) {
    if (dateStyle.matches("(?i).*\\b(MDY|US|NONEURO\\w*)\\b.*")) {
      return "MDY";
    }
    if (dateStyle.matches("(?i).*\\bYMD\\b.*")) {
      return "YMD";
    }
    return dateStyle.matches("(?i).*\\b(DMY|EURO\\w*|GERMAN)\\b.*") ? "DMY" : otherwise;
  }
}

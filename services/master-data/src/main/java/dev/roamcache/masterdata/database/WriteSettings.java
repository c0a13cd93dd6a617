package dev.roamcache.masterdata.database;

import dev.roamcache.sql.type.Base;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The settings that any other client of the database writes under, so that defaults, triggers and
 * checks do for a device what they do for {@code psql}. Roamcache's connections have others, which
 * give each value one text.
 *
 * @param dateOrder such as {@code DMY}. Dates are printed as ISO 8601 all the same: the driver
 *     closes a connection on any other style.
 * @param printer the function that gives a value Roamcache's text under any settings
 */
public record WriteSettings(
    String timeZone,
    String dateOrder,
    String intervalStyle,
    String floatDigits,
    String byteaOutput,
    String searchPath,
    String printer) {
  private static final Pattern UTC = Pattern.compile("(?i)(Etc/)?(UTC|GMT)");
  private static final Pattern SHORTEST_EXACT = Pattern.compile("[1-3]");
  private static final String SET =
      """
      SELECT set_config('TimeZone', ?, true), set_config('DateStyle', 'ISO, ' || ?::text, true),
        set_config('IntervalStyle', ?, true), set_config('extra_float_digits', ?, true),
        set_config('bytea_output', ?, true), set_config('search_path', ?, true)""";

  /** Takes the settings up, until {@link #leave} or the end of the transaction. */
  public Sql enter() {
    return Sql.of(SET, timeZone, dateOrder, intervalStyle, floatDigits, byteaOutput, searchPath);
  }

  /** Goes back to printing values as Roamcache does. */
  public Sql leave() {
    return Sql.of(SET, "UTC", dateOrder, "postgres", "3", "hex", searchPath);
  }

  /** Whether values have Roamcache's text under these settings, so that they need not be left. */
  public boolean printAlike() {
    return printedOtherwise().isEmpty();
  }

  /** The types whose values have another text than Roamcache's under these settings. */
  public Set<Base> printedOtherwise() {
    Set<Base> types = EnumSet.noneOf(Base.class);
    if (!UTC.matcher(timeZone).matches()) {
      types.add(Base.TIMESTAMPTZ);
    }
    if (!intervalStyle.equalsIgnoreCase("postgres")) {
      types.add(Base.INTERVAL);
    }
    if (!SHORTEST_EXACT.matcher(floatDigits).matches()) {
      types.addAll(Set.of(Base.FLOAT4, Base.FLOAT8));
    }
    if (!byteaOutput.equalsIgnoreCase("hex")) {
      types.add(Base.BYTEA);
    }
    return types;
  }

  /** Prepares a transaction for any number of calls of {@link #around}. */
  public void begin(Session session) {
    if (printAlike()) {
      session.queue(enter());
    }
  }

  /** Does a write under these settings. If it fails, rolling it back leaves them. */
  public <T> T around(Session session, Session.Work<T> write) throws SQLException {
    if (printAlike()) {
      return write.run(session);
    }
    session.queue(enter());
    T result = write.run(session);
    session.queue(leave());
    return result;
  }

  /** SQL for a column in a write's RETURNING. */
  public String returned(String column) {
    return printAlike() ? Sql.quote(column) : printer + "(" + Sql.quote(column) + ")";
  }
}

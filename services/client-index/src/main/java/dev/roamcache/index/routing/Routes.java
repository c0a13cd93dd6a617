package dev.roamcache.index.routing;

import dev.roamcache.index.log.Floor;
import dev.roamcache.index.state.Sql;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Table;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The stored routes. They start and end only between two rounds of the queue writer. */
public record Routes(Sql sql) {
  /** Each costs every change a row. The key's and the rule's columns are routed even past this. */
  public static final int MOST_COLUMNS = 8;

  private static final String TABLE_ITSELF = "";

  private static final String START =
      """
      INSERT INTO route (table_id, column_name, floor, cause)
      SELECT ?, ?, begun, ? FROM progress
      WHERE ? OR (SELECT count(*) FROM route WHERE table_id = ?) BETWEEN 1 AND ?
      ON CONFLICT DO NOTHING""";

  /**
   * A column that some segment has its keys in.
   *
   * @param essential whether the table's key or its rule has it, so that no device chose it
   */
  public record Wanted(String column, boolean essential) {
    public static Set<Wanted> by(Predicate condition, Predicate rule, Table table) {
      RoutingKeys keys = RoutingKeys.of(condition, rule, table);
      Set<Wanted> wanted = new HashSet<>();
      for (String column : keys == null ? Set.<String>of() : keys.columns()) {
        wanted.add(
            new Wanted(
                column, table.key().contains(column) || Predicates.columns(rule).contains(column)));
      }
      return wanted;
    }
  }

  /** The routes of those of these tables whose changes are stored. */
  public Map<String, TableRoutes> of(Collection<String> tables) throws SQLException {
    Map<String, Map<String, TableRoutes.Route>> found = new HashMap<>();
    sql.list(
        "SELECT table_id, column_name, number, floor, cause FROM route WHERE table_id = ANY (?)",
        row ->
            found
                    .computeIfAbsent(row.getString(1), table -> new HashMap<>())
                    .put(
                        row.getString(2),
                        new TableRoutes.Route(
                            row.getInt(3), new Floor(Sql.position(row, "floor"), row.getString(5))))
                == null,
        (Object) tables.toArray(String[]::new));
    Map<String, TableRoutes> routes = new HashMap<>();
    found.forEach(
        (table, columns) -> {
          TableRoutes.Route own = columns.remove(TABLE_ITSELF);
          if (own != null) {
            routes.put(table, new TableRoutes(own, columns));
          }
        });
    return routes;
  }

  /** A table's routes, after starting its own and, as far as there is room, those wanted. */
  public TableRoutes obtain(String table, Set<Wanted> wanted) throws SQLException {
    TableRoutes known = of(List.of(table)).get(table);
    if (known != null && wanted.stream().allMatch(each -> isSettled(each, known))) {
      return known;
    }
    // One at a time, so that two stores can neither deadlock nor pass the limit together.
    sql.execute("SELECT pg_advisory_xact_lock(hashtext(current_schema()), 4)");
    start(table, new Wanted(TABLE_ITSELF, true));
    for (Wanted each : wanted) {
      start(table, each);
    }
    return Objects.requireNonNull(of(List.of(table)).get(table));
  }

  private static boolean isSettled(Wanted wanted, TableRoutes routes) {
    return routes.columns().containsKey(wanted.column)
        || (!wanted.essential && routes.columns().size() >= MOST_COLUMNS);
  }

  private void start(String table, Wanted wanted) throws SQLException {
    sql.execute(
        START, table, wanted.column, Floor.lateStart(table), wanted.essential, table, MOST_COLUMNS);
  }

  /** Notes that a table's own route and these are still in use. */
  void renew(String table, Set<Wanted> wanted) throws SQLException {
    sql.execute(
        """
        UPDATE route SET used_at = now() WHERE number IN (
          SELECT number FROM route
          WHERE table_id = ? AND (column_name = '' OR column_name = ANY (?))
            AND used_at < now() - interval '1 day'
          FOR UPDATE SKIP LOCKED)""",
        table,
        Sql.texts(wanted, Wanted::column));
  }

  /** Voids a table's queues up to a position. */
  public void raise(String table, Floor floor) throws SQLException {
    sql.execute(
        "UPDATE route SET floor = ?, cause = ? WHERE table_id = ? AND column_name = '' AND floor < ?",
        floor.position(),
        floor.cause(),
        table,
        floor.position());
  }
}

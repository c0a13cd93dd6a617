package dev.roamcache.masterdata.execution;

import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a batch must know of the master transaction that it runs in.
 *
 * @param deferrable whether the database has any constraint that may wait for the commit
 * @param triggered the tables that have such a constraint or a user's trigger, in any partition
 */
record Surroundings(String xid, boolean deferrable, Set<Long> triggered) {
  private static final String QUERY =
      """
      SELECT pg_current_xact_id(), coalesce(bool_or(tgdeferrable), false),
        coalesce(string_agg(DISTINCT coalesce(pg_partition_root(tgrelid)::oid, tgrelid)::text, ' '), '')
      FROM pg_trigger WHERE tgdeferrable OR NOT tgisinternal""";

  static Surroundings read(Session session) throws SQLException {
    List<String> row = session.texts(Sql.of(QUERY)).get(0);
    return new Surroundings(
        row.get(0),
        row.get(1).equals("t"),
        Arrays.stream(row.get(2).split(" "))
            .filter(oid -> !oid.isEmpty())
            .map(Long::valueOf)
            .collect(Collectors.toSet()));
  }
}

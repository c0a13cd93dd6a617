package dev.roamcache.index.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.index.IndexSettings;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.state.Notices;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the routes that stores use, and ends those that none has used for longer than a store may
 * stay away. A segment whose columns are not routed, as after an upgrade, starts them by being
 * used.
 */
@Singleton
public final class RouteUpkeep {
  /** Use is recorded once a day. */
  private static final Duration MARGIN = Duration.ofDays(2);

  private static final String UNUSED =
      " FROM route WHERE used_at < now() - make_interval(secs => ?)";

  private final StateDatabase database;
  private final IndexSettings settings;

  @GuardedBy("this")
  private Map<String, Set<Routes.Wanted>> used = new HashMap<>();

  RouteUpkeep(StateDatabase database, IndexSettings settings) {
    this.database = database;
    this.settings = settings;
  }

  public void note(CompiledSegment segment) {
    Set<Routes.Wanted> wanted =
        Routes.Wanted.by(segment.filter().condition(), segment.rule(), segment.table());
    synchronized (this) {
      used.computeIfAbsent(segment.table().id(), table -> new HashSet<>()).addAll(wanted);
    }
  }

  public void run() {
    takeUsed().forEach((table, wanted) -> database.transact(sql -> renew(sql, table, wanted)));
    database.transact(this::endUnused);
  }

  private synchronized Map<String, Set<Routes.Wanted>> takeUsed() {
    Map<String, Set<Routes.Wanted>> taken = used;
    used = new HashMap<>();
    return taken;
  }

  private static boolean renew(Sql sql, String table, Set<Routes.Wanted> wanted)
      throws SQLException {
    sql.execute("SELECT pg_advisory_xact_lock_shared(" + Sql.QUEUE_LOCK + ")");
    Routes routes = new Routes(sql);
    boolean stored = !routes.of(List.of(table)).isEmpty();
    if (stored) {
      routes.obtain(table, wanted);
      routes.renew(table, wanted);
    }
    return stored;
  }

  private boolean endUnused(Sql sql) throws SQLException {
    long seconds = settings.deviceRetention().plus(MARGIN).toSeconds();
    boolean any = sql.number("SELECT count(*)" + UNUSED, seconds) > 0;
    if (any) {
      sql.lockQueues();
      for (String table :
          sql.list("DELETE" + UNUSED + " RETURNING table_id", row -> row.getString(1), seconds)) {
        Notices.announceTable(sql, table);
      }
    }
    return any;
  }
}

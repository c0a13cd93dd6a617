package dev.roamcache.masterdata.capture;

import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether other connections can see a commit yet. The log has it a moment sooner, or much
 * sooner under synchronous replication. One snapshot answers for all the commits that it covers.
 */
final class Visibility {
  /** The stream's ids have 32 bits, and only a recent snapshot is sure to be in the same lap. */
  private static final long SNAPSHOT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Session session;
  private @Nullable Snapshot last;
  private long lastTaken;

  /** The first transaction id that had not finished, and those before it that were running. */
  record Snapshot(long xmax, Set<Long> running) {
    static Snapshot parse(String text) {
      String[] parts = text.split("[:,]");
      return new Snapshot(
          Long.parseLong(parts[1]),
          Arrays.stream(parts).skip(2).map(Long::valueOf).collect(Collectors.toSet()));
    }

    boolean sees(int xid) {
      long wide = xmax + (xid - (int) xmax);
      return wide < xmax && !running.contains(wide);
    }
  }

  Visibility(Session session) {
    this.session = session;
  }

  /** Whether the last snapshot already answers for this commit. */
  boolean wasVisible(int xid) {
    return last != null && System.nanoTime() - lastTaken < SNAPSHOT_NANOS && last.sees(xid);
  }

  boolean isVisible(int xid) throws SQLException {
    last = Snapshot.parse(session.first(Sql.of("SELECT pg_current_snapshot()")).orElseThrow());
    lastTaken = System.nanoTime();
    return last.sees(xid);
  }
}

package dev.roamcache.client;

import dev.roamcache.core.query.Mode;
import dev.roamcache.core.query.ParsedStatements;
import dev.roamcache.core.transaction.Accepted;
import dev.roamcache.core.transaction.OpenTransaction;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Statements that commit together or not at all. Later ones see the writes of earlier ones, and a
 * statement that fails leaves the others standing. Closing it without {@link #commit()} rolls it
 * back. A cache runs one transaction at a time.
 */
public final class Transaction implements AutoCloseable {
  private final OpenTransaction open;

  private final Mode.Bounds bounds;

  Transaction(OpenTransaction open) {
    this(open, open.bounds());
  }

  private Transaction(OpenTransaction open, Mode.Bounds bounds) {
    this.open = open;
    this.bounds = bounds;
  }

  /** This same transaction, with other limits on its statements. */
  public Transaction with(QueryLimits limits) {
    return new Transaction(open, limits.bounds);
  }

  /**
   * Runs a SELECT, or a write with RETURNING. What it reads is checked again when the transaction
   * commits on the master.
   */
  public QueryResult query(String sql, @Nullable Object... parameters) {
    return RoamcacheException.translating(
        () ->
            new QueryResult(
                open.query(ParsedStatements.one(sql), Arrays.asList(parameters), bounds)));
  }

  /**
   * Runs INSERT, UPDATE or DELETE statements, and returns how many rows they affected on the
   * device.
   */
  public long execute(String sql, @Nullable Object... parameters) {
    return RoamcacheException.translating(
        () -> open.execute(sql, Arrays.asList(parameters), bounds, false));
  }

  /** The temporary keys of the rows inserted so far, for use in foreign keys. */
  public List<GeneratedKey> keys() {
    return new Receipt(0, open.temporaryKeys(), null).keys();
  }

  /** Commits: on the master if the transaction is strict, else to the offline log. */
  public Receipt commit() {
    return RoamcacheException.translating(() -> receipt(open.commit()));
  }

  static Receipt receipt(Accepted accepted) {
    return new Receipt(accepted);
  }

  /** Rolls back, unless committed. */
  @Override
  public void close() {
    open.close();
  }
}

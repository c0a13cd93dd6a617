package dev.roamcache.jdbc;

import dev.roamcache.client.QueryLimits;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Receipt;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import dev.roamcache.client.TableInfo;
import dev.roamcache.client.Transaction;
import dev.roamcache.sql.parser.Syntax;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs a connection's commands, and holds its transaction.
 *
 * <p>A cache has one transaction at a time, and pushed changes wait for it. So under READ COMMITTED
 * the cache's transaction starts only at the first write, and a connection that reads and never
 * commits holds nothing.
 */
final class Session {
  private final Roamcache cache;
  private final WriteGate gate;
  private final QueryLimits limits;
  private final boolean unknownAsNull;
  private volatile boolean autoCommit = true;
  private volatile boolean readOnly;
  private volatile int isolation = Connection.TRANSACTION_READ_COMMITTED;
  private volatile boolean closed;
  private volatile @Nullable Execution running;

  /** Whether a BEGIN in SQL has suspended autocommit. */
  private boolean begunInSql;

  private @Nullable Transaction open;

  Session(Roamcache cache, WriteGate gate, QueryLimits limits, boolean unknownAsNull) {
    this.cache = cache;
    this.gate = gate;
    this.limits = limits;
    this.unknownAsNull = unknownAsNull;
  }

  Roamcache cache() {
    return cache;
  }

  boolean unknownAsNull() {
    return unknownAsNull;
  }

  boolean autoCommit() {
    return autoCommit;
  }

  boolean readOnly() {
    return readOnly;
  }

  int isolation() {
    return isolation;
  }

  boolean isClosed() {
    return closed;
  }

  void requireOpen() throws SQLException {
    if (closed) {
      throw Errors.of("08003", "the connection is closed");
    }
  }

  /** Changes the mode, which commits what is open. */
  synchronized Optional<Receipt> autoCommit(boolean on) throws SQLException {
    requireOpen();
    Optional<Receipt> receipt = on == autoCommit ? Optional.empty() : commit();
    autoCommit = on;
    return receipt;
  }

  synchronized void readOnly(boolean on) throws SQLException {
    requireChangeable(on != readOnly, "read-only mode");
    readOnly = on;
  }

  synchronized void isolation(int level) throws SQLException {
    requireChangeable(level != isolation, "isolation level");
    isolation = level;
  }

  synchronized void run(List<Command> commands, Execution execution) throws SQLException {
    running = execution;
    try {
      requireOpen();
      if (commands.size() > 1
          && !inTransaction()
          && commands.stream().anyMatch(Command::writes)
          && commands.stream().noneMatch(Command::controls)) {
        runTogether(commands, execution);
      } else {
        for (Command command : commands) {
          execution.requireWanted();
          execution.outcomes().add(runOne(command, execution));
        }
      }
    } catch (RoamcacheException e) {
      throw Errors.of(e);
    } finally {
      running = null;
    }
  }

  synchronized Optional<Receipt> commit() throws SQLException {
    try {
      return open == null ? Optional.empty() : Optional.of(open.commit());
    } catch (RoamcacheException e) {
      throw Errors.of(e);
    } finally {
      end();
    }
  }

  /** Ends the transaction, and so rolls back whatever has not been committed. */
  synchronized void end() {
    Transaction ending = open;
    open = null;
    begunInSql = false;
    if (ending != null) {
      try {
        ending.close();
      } finally {
        gate.leave();
      }
    }
  }

  /** Refuses further work and cancels what is running, without waiting for it. */
  void stop() {
    closed = true;
    Execution execution = running;
    if (execution != null) {
      execution.cancel();
    }
  }

  List<TableInfo> tables() throws SQLException {
    requireOpen();
    try {
      return cache.tables();
    } catch (RoamcacheException e) {
      throw Errors.of(e);
    }
  }

  private boolean inTransaction() {
    return !autoCommit || begunInSql;
  }

  private Execution.Outcome runOne(Command command, Execution execution) throws SQLException {
    if (command.controls()) {
      control(command.statement().syntax(), execution);
      return new Execution.Outcome(command, 0, null);
    }
    if (command.writes()) {
      requireWritable();
    }
    if (open == null
        && inTransaction()
        && (command.writes() || isolation > Connection.TRANSACTION_READ_COMMITTED)) {
      begin(execution);
    }
    if (open != null) {
      return runIn(open, command, execution);
    }
    if (command.statement().givesRows() && !command.writes()) {
      return new Execution.Outcome(
          command, 0, cache.with(execution.limits(limits)).query(command.sql(), command.values()));
    }
    gate.enter(execution);
    try {
      Receipt receipt =
          cache.with(execution.limits(limits)).execute(command.sql(), command.values());
      execution.receipts().add(receipt);
      return new Execution.Outcome(command, receipt.count(), receipt.returned().orElse(null));
    } finally {
      gate.leave();
    }
  }

  private void runTogether(List<Command> commands, Execution execution) throws SQLException {
    requireWritable();
    List<Execution.Outcome> outcomes = new ArrayList<>();
    gate.enter(execution);
    try {
      execution
          .receipts()
          .add(
              cache.transact(
                  transaction -> {
                    // After a conflict the body runs again.
                    outcomes.clear();
                    for (Command command : commands) {
                      try {
                        execution.requireWanted();
                      } catch (SQLException e) {
                        throw new Stopped(e);
                      }
                      outcomes.add(runIn(transaction, command, execution));
                    }
                  }));
    } catch (Stopped e) {
      throw e.reason;
    } finally {
      gate.leave();
    }
    execution.outcomes().addAll(outcomes);
  }

  private Execution.Outcome runIn(Transaction transaction, Command command, Execution execution) {
    Transaction limited = transaction.with(execution.limits(limits));
    if (!command.statement().givesRows()) {
      return new Execution.Outcome(command, limited.execute(command.sql(), command.values()), null);
    }
    QueryResult answer = limited.query(command.sql(), command.values());
    return new Execution.Outcome(command, answer.size(), answer);
  }

  private void control(Syntax control, Execution execution) throws SQLException {
    if (control == Syntax.Control.BEGIN) {
      begunInSql = true;
    } else if (control == Syntax.Control.COMMIT) {
      commit().ifPresent(execution.receipts()::add);
    } else {
      end();
    }
  }

  private void begin(Execution execution) throws SQLException {
    gate.enter(execution);
    try {
      open = cache.begin();
    } finally {
      if (open == null) {
        gate.leave();
      }
    }
  }

  private void requireWritable() throws SQLException {
    if (readOnly) {
      throw Errors.of("25006", "the connection is read-only");
    }
  }

  private void requireChangeable(boolean changes, String what) throws SQLException {
    requireOpen();
    if (changes && open != null) {
      throw Errors.of("25001", "the " + what + " cannot change during a transaction");
    }
  }

  /** Carries a timeout or a cancellation out of a transaction's body. */
  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final SQLException reason;

    Stopped(SQLException reason) {
      super(reason);
      this.reason = reason;
    }
  }
}

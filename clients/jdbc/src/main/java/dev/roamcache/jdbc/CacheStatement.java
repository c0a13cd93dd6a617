package dev.roamcache.jdbc;

import dev.roamcache.client.QueryResult;
import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs SQL and batches, and hands out their results. */
class CacheStatement extends StatementSettings {
  private final Warnings warnings = new Warnings();
  private final Deque<Execution.Outcome> waiting = new ArrayDeque<>();
  private final List<Cursor> openResults = new ArrayList<>();
  private final List<List<Command>> batch = new ArrayList<>();
  private @Nullable CacheResultSet result;
  private long count = -1;
  private Rows keys = ListedRows.NONE;
  private volatile @Nullable Execution running;
  private volatile boolean closed;

  CacheStatement(CacheConnection connection, int resultType) {
    super(connection, resultType);
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    return query(commands(sql, null));
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    return run(commands(sql, null));
  }

  @Override
  public boolean execute(String sql, int keys) throws SQLException {
    return run(commands(sql, Script.keys(keys)));
  }

  @Override
  public boolean execute(String sql, int[] keys) throws SQLException {
    return run(commands(sql, Script.keys(keys)));
  }

  @Override
  public boolean execute(String sql, String[] keys) throws SQLException {
    return run(commands(sql, Script.keys(keys)));
  }

  @Override
  public int executeUpdate(String sql) throws SQLException {
    return narrow(executeLargeUpdate(sql));
  }

  @Override
  public int executeUpdate(String sql, int keys) throws SQLException {
    return narrow(executeLargeUpdate(sql, keys));
  }

  @Override
  public int executeUpdate(String sql, int[] keys) throws SQLException {
    return narrow(executeLargeUpdate(sql, keys));
  }

  @Override
  public int executeUpdate(String sql, String[] keys) throws SQLException {
    return narrow(executeLargeUpdate(sql, keys));
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    return update(commands(sql, null));
  }

  @Override
  public long executeLargeUpdate(String sql, int keys) throws SQLException {
    return update(commands(sql, Script.keys(keys)));
  }

  @Override
  public long executeLargeUpdate(String sql, int[] keys) throws SQLException {
    return update(commands(sql, Script.keys(keys)));
  }

  @Override
  public long executeLargeUpdate(String sql, String[] keys) throws SQLException {
    return update(commands(sql, Script.keys(keys)));
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    addToBatch(commands(sql, null));
  }

  @Override
  public void clearBatch() throws SQLException {
    requireOpen();
    batch.clear();
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(StatementSettings::narrow).toArray();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    Execution execution = start();
    List<List<Command>> entries = List.copyOf(batch);
    batch.clear();
    List<Command> commands = entries.stream().flatMap(List::stream).toList();
    try {
      if (commands.stream().anyMatch(command -> command.givesResult() && !command.writes())) {
        throw Errors.of("0100E", "a batch cannot hold a query");
      }
      perform(commands, execution);
    } catch (SQLException e) {
      BatchUpdateException failure =
          new BatchUpdateException(
              e.getMessage(), e.getSQLState(), 0, counts(entries, execution), e);
      failure.setNextException(e);
      throw failure;
    }
    return counts(entries, execution);
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    requireOpen();
    return result;
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return narrow(getLargeUpdateCount());
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    requireOpen();
    return count;
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    requireOpen();
    if (current == CLOSE_ALL_RESULTS) {
      discardResults();
    } else if (current != CLOSE_CURRENT_RESULT && current != KEEP_CURRENT_RESULT) {
      throw Errors.of(Errors.BAD_ARGUMENT, "there is no such way to treat results: " + current);
    } else if (current == CLOSE_CURRENT_RESULT && result != null) {
      result.discard();
      openResults.remove(result);
    }
    return advance();
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    requireOpen();
    return show(keys, keys.size());
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    requireOpen();
    return warnings.first();
  }

  @Override
  public void clearWarnings() throws SQLException {
    requireOpen();
    warnings.clear();
  }

  @Override
  public void cancel() throws SQLException {
    requireOpen();
    cancelRunning();
  }

  @Override
  public void close() {
    closed = true;
    cancelRunning();
  }

  @Override
  public boolean isClosed() {
    return closed || session().isClosed();
  }

  /** Hears that the application has closed one of its results. */
  final void resultClosed(Cursor cursor) throws SQLException {
    openResults.remove(cursor);
    if (!isClosed() && isCloseOnCompletion() && openResults.isEmpty() && waiting.isEmpty()) {
      close();
    }
  }

  /** The commands of SQL that is given with the call. */
  List<Command> commands(String sql, @Nullable String keyColumns) throws SQLException {
    requireOpen();
    return Script.of(sql, keyColumns).bind(List.of());
  }

  final void addToBatch(List<Command> commands) {
    batch.add(commands);
  }

  final ResultSet query(List<Command> commands) throws SQLException {
    if (commands.size() > 1) {
      throw Errors.of("0100E", "executeQuery takes one statement; use execute");
    }
    if (!commands.get(0).givesResult()) {
      throw Errors.of("02000", "the statement gives no rows; use executeUpdate or execute");
    }
    run(commands);
    return Objects.requireNonNull(result);
  }

  final long update(List<Command> commands) throws SQLException {
    if (commands.stream().anyMatch(Command::givesResult)) {
      throw Errors.of("0100E", "the statement gives rows; use executeQuery or execute");
    }
    run(commands);
    return count;
  }

  final boolean run(List<Command> commands) throws SQLException {
    Execution execution = start();
    perform(commands, execution);
    waiting.addAll(execution.outcomes());
    return advance();
  }

  private Execution start() throws SQLException {
    Execution execution = new Execution(getQueryTimeout());
    discardResults();
    waiting.clear();
    warnings.clear();
    result = null;
    count = -1;
    keys = ListedRows.NONE;
    return execution;
  }

  private void perform(List<Command> commands, Execution execution) throws SQLException {
    running = execution;
    try {
      session().run(commands, execution);
    } finally {
      running = null;
      execution.receipts().forEach(warnings::addIfTentative);
    }
    List<QueryResult> returned = new ArrayList<>();
    boolean complete = true;
    for (Execution.Outcome outcome : execution.outcomes()) {
      QueryResult answer = outcome.answer();
      complete &= answer == null || answer.complete();
      if (answer != null && outcome.command().givesKeys()) {
        returned.add(answer);
      }
    }
    if (!complete) {
      warnings.add(Warnings.incomplete());
    }
    if (!returned.isEmpty()) {
      keys = AnswerRows.of(returned, execution.receipts());
    }
  }

  private boolean advance() throws SQLException {
    Execution.Outcome next = waiting.poll();
    QueryResult answer = next == null || next.command().givesKeys() ? null : next.answer();
    long most = getLargeMaxRows();
    result =
        answer == null
            ? null
            : show(
                AnswerRows.of(answer),
                most == 0 ? answer.size() : (int) Math.min(most, answer.size()));
    count = next == null || answer != null ? -1 : next.count();
    return result != null;
  }

  private CacheResultSet show(Rows rows, int size) throws SQLException {
    CacheResultSet shown = new CacheResultSet(this, rows, size, getResultSetType());
    openResults.add(shown);
    return shown;
  }

  private void discardResults() {
    openResults.forEach(Cursor::discard);
    openResults.clear();
  }

  private void cancelRunning() {
    Execution execution = running;
    if (execution != null) {
      execution.cancel();
    }
  }

  /** Each entry's count, or EXECUTE_FAILED where it did not run or was rolled back. */
  private static long[] counts(List<List<Command>> entries, Execution execution) {
    long[] counts = new long[entries.size()];
    List<Execution.Outcome> outcomes = execution.outcomes();
    int from = 0;
    for (int i = 0; i < counts.length; i++) {
      int to = from + entries.get(i).size();
      counts[i] =
          to > outcomes.size()
              ? EXECUTE_FAILED
              : outcomes.subList(from, to).stream().mapToLong(Execution.Outcome::count).sum();
      from = to;
    }
    return counts;
  }
}

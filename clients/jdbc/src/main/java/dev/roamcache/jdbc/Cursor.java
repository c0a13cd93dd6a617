package dev.roamcache.jdbc;

import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A position among rows that are all in memory. */
abstract class Cursor extends UpdateRefusals {
  private final @Nullable CacheStatement statement;
  private final int size;
  private final int type;

  /** 0 before the first row, and one more than the size after the last. */
  private int position;

  private int fetchSize;
  private int fetchDirection = FETCH_FORWARD;
  private boolean closed;

  Cursor(@Nullable CacheStatement statement, int size, int type) {
    this.statement = statement;
    this.size = size;
    this.type = type;
  }

  static int direction(int direction) throws SQLException {
    if (direction != FETCH_FORWARD && direction != FETCH_REVERSE && direction != FETCH_UNKNOWN) {
      throw Errors.of(Errors.BAD_ARGUMENT, "there is no fetch direction " + direction);
    }
    return direction;
  }

  final void requireOpen() throws SQLException {
    if (statement != null) {
      statement.requireOpen();
    }
    if (closed) {
      throw Errors.of(Errors.WRONG_STATE, "the result is closed");
    }
  }

  /** The current row, from 0. */
  final int row() throws SQLException {
    requireOpen();
    if (!isOnRow()) {
      throw Errors.of(
          "24000",
          position == 0
              ? "the result is before its first row; call next()"
              : "the result is past its last row");
    }
    return position - 1;
  }

  /** Closes it on its statement's behalf. */
  final void discard() {
    closed = true;
  }

  @Override
  public boolean next() throws SQLException {
    requireOpen();
    return moveTo(position + 1L);
  }

  @Override
  public boolean previous() throws SQLException {
    return scrollTo(position - 1L);
  }

  @Override
  public boolean first() throws SQLException {
    return scrollTo(1);
  }

  @Override
  public boolean last() throws SQLException {
    return scrollTo(size);
  }

  @Override
  public void beforeFirst() throws SQLException {
    scrollTo(0);
  }

  @Override
  public void afterLast() throws SQLException {
    scrollTo(size + 1L);
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    return scrollTo(row >= 0 ? row : size + 1L + row);
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    return scrollTo((long) position + rows);
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    requireOpen();
    return size > 0 && position == 0;
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    requireOpen();
    return size > 0 && position > size;
  }

  @Override
  public boolean isFirst() throws SQLException {
    requireOpen();
    return size > 0 && position == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    requireOpen();
    return size > 0 && position == size;
  }

  @Override
  public int getRow() throws SQLException {
    requireOpen();
    return isOnRow() ? position : 0;
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    requireOpen();
    if (direction(direction) != FETCH_FORWARD) {
      requireScrollable();
    }
    fetchDirection = direction;
  }

  @Override
  public int getFetchDirection() throws SQLException {
    requireOpen();
    return fetchDirection;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    requireOpen();
    Errors.requireNotNegative(rows, "the fetch size");
    fetchSize = rows;
  }

  @Override
  public int getFetchSize() throws SQLException {
    requireOpen();
    return fetchSize;
  }

  @Override
  public int getType() throws SQLException {
    requireOpen();
    return type;
  }

  @Override
  public int getConcurrency() throws SQLException {
    requireOpen();
    return CONCUR_READ_ONLY;
  }

  @Override
  public int getHoldability() throws SQLException {
    requireOpen();
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    requireOpen();
    return statement;
  }

  @Override
  public String getCursorName() throws SQLException {
    throw Errors.unsupported("named cursors");
  }

  @Override
  public void refreshRow() throws SQLException {
    throw Errors.unsupported("refreshing a row");
  }

  @Override
  public boolean rowUpdated() throws SQLException {
    requireOpen();
    return false;
  }

  @Override
  public boolean rowInserted() throws SQLException {
    requireOpen();
    return false;
  }

  @Override
  public boolean rowDeleted() throws SQLException {
    requireOpen();
    return false;
  }

  @Override
  public void insertRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public void updateRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public void deleteRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public void cancelRowUpdates() throws SQLException {
    throw readOnly();
  }

  @Override
  public void moveToInsertRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public void moveToCurrentRow() throws SQLException {
    throw readOnly();
  }

  @Override
  public void close() throws SQLException {
    boolean wasOpen = !closed;
    closed = true;
    if (wasOpen && statement != null) {
      statement.resultClosed(this);
    }
  }

  @Override
  public boolean isClosed() {
    return closed || (statement != null && statement.isClosed());
  }

  private boolean isOnRow() {
    return position >= 1 && position <= size;
  }

  private void requireScrollable() throws SQLException {
    if (type == TYPE_FORWARD_ONLY) {
      throw Errors.of("24000", "the result moves only forward; ask for TYPE_SCROLL_INSENSITIVE");
    }
  }

  private boolean scrollTo(long row) throws SQLException {
    requireOpen();
    requireScrollable();
    return moveTo(row);
  }

  private boolean moveTo(long row) {
    position = (int) Math.max(0, Math.min(row, size + 1L));
    return isOnRow();
  }
}

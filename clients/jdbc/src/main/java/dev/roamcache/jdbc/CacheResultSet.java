package dev.roamcache.jdbc;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A read-only result, and its getters by column number. */
final class CacheResultSet extends GettersByLabel {
  private interface Conversion<T> {
    T of(Cell cell) throws SQLException;
  }

  private final Rows rows;
  private final @Nullable UnknownValues unknown;
  private @Nullable SQLWarning warning;
  private boolean wasNull;

  CacheResultSet(@Nullable CacheStatement statement, Rows rows, int size, int type) {
    super(statement, size, type);
    this.rows = rows;
    unknown = rows.complete() || statement == null ? null : new UnknownValues(statement.session());
    warning = rows.complete() ? null : Warnings.incomplete();
  }

  /** A result that no statement gave. */
  static ResultSet of(Rows rows) {
    return new CacheResultSet(null, rows, rows.size(), TYPE_SCROLL_INSENSITIVE);
  }

  @Override
  public int findColumn(String label) throws SQLException {
    requireOpen();
    List<String> names = rows.names();
    int exact = names.indexOf(label);
    if (exact >= 0) {
      return exact + 1;
    }
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equalsIgnoreCase(label)) {
        return i + 1;
      }
    }
    throw Errors.of("42703", "the result has no column " + label + "; it has " + names);
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    requireOpen();
    return new ResultDescription(rows.names(), rows.types());
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    requireOpen();
    return warning;
  }

  @Override
  public void clearWarnings() throws SQLException {
    requireOpen();
    warning = null;
  }

  @Override
  public boolean wasNull() throws SQLException {
    requireOpen();
    return wasNull;
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    Cell cell = cell(column);
    return cell != null && cell.asBoolean();
  }

  @Override
  public byte getByte(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asByte();
  }

  @Override
  public short getShort(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asShort();
  }

  @Override
  public int getInt(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asInt();
  }

  @Override
  public long getLong(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asLong();
  }

  @Override
  public float getFloat(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asFloat();
  }

  @Override
  public double getDouble(int column) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? 0 : cell.asDouble();
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    return get(column, Cell::text);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    return get(column, Cell::asDecimal);
  }

  @Deprecated
  @Override
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    return get(column, cell -> cell.asDecimal().setScale(scale, RoundingMode.HALF_EVEN));
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    return get(column, Cell::asBytes);
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
    return get(column, cell -> SqlTimes.date(cell, SqlTimes.zone(calendar)));
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
    return get(column, cell -> SqlTimes.time(cell, SqlTimes.zone(calendar)));
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    return get(column, cell -> SqlTimes.timestamp(cell, SqlTimes.zone(calendar)));
  }

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    return get(column, Cell::asArray);
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    return get(column, Cell::asObject);
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
    PgType.requireNoMap(map);
    return getObject(column);
  }

  @Override
  public <T> @Nullable T getObject(int column, @Nullable Class<T> type) throws SQLException {
    if (type == null) {
      throw Errors.of(Errors.BAD_ARGUMENT, "the class is null");
    }
    return get(column, cell -> type.cast(cell.as(type)));
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    return get(column, cell -> new ByteArrayInputStream(cell.asBytes()));
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    return get(
        column, cell -> new ByteArrayInputStream(cell.text().getBytes(StandardCharsets.US_ASCII)));
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    return get(column, cell -> new StringReader(cell.text()));
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(int column) throws SQLException {
    throw Errors.unsupported("Unicode streams");
  }

  @Override
  public Blob getBlob(int column) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public Clob getClob(int column) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public NClob getNClob(int column) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw Errors.unsupported("references");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw Errors.unsupported("row ids");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw Errors.unsupported("SQLXML");
  }

  @Override
  public URL getURL(int column) throws SQLException {
    throw Errors.unsupported("reading a value as a URL");
  }

  private <T> @Nullable T get(int column, Conversion<T> conversion) throws SQLException {
    Cell cell = cell(column);
    return cell == null ? null : conversion.of(cell);
  }

  private @Nullable Cell cell(int column) throws SQLException {
    int row = row();
    int index = Errors.index(column, rows.names().size(), "column");
    Cell cell = rows.cell(row, index);
    if (cell == null && unknown != null && !rows.complete(row)) {
      unknown.requireTrueNull(rows.names().get(index));
    }
    wasNull = cell == null;
    return cell;
  }
}

package dev.roamcache.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** JDBC's many ways to give a parameter its value. */
abstract class ParameterSetters extends CacheStatement implements PreparedStatement {
  ParameterSetters(CacheConnection connection, int resultType) {
    super(connection, resultType);
  }

  /** Keeps a value in a form that the cache takes. */
  abstract void set(int number, @Nullable Object value) throws SQLException;

  @Override
  public void setNull(int number, int type) throws SQLException {
    set(number, null);
  }

  @Override
  public void setNull(int number, int type, String typeName) throws SQLException {
    set(number, null);
  }

  @Override
  public void setBoolean(int number, boolean value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setByte(int number, byte value) throws SQLException {
    set(number, (short) value);
  }

  @Override
  public void setShort(int number, short value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setInt(int number, int value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setLong(int number, long value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setFloat(int number, float value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setDouble(int number, double value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setBigDecimal(int number, @Nullable BigDecimal value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setString(int number, @Nullable String value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setNString(int number, @Nullable String value) throws SQLException {
    set(number, value);
  }

  @Override
  public void setBytes(int number, byte @Nullable [] value) throws SQLException {
    setObject(number, value);
  }

  @Override
  public void setDate(int number, @Nullable Date value) throws SQLException {
    setObject(number, value);
  }

  @Override
  public void setDate(int number, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    set(number, Arguments.of(value, SqlTimes.zone(calendar)));
  }

  @Override
  public void setTime(int number, @Nullable Time value) throws SQLException {
    setObject(number, value);
  }

  @Override
  public void setTime(int number, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    set(number, Arguments.of(value, SqlTimes.zone(calendar)));
  }

  @Override
  public void setTimestamp(int number, @Nullable Timestamp value) throws SQLException {
    setObject(number, value);
  }

  @Override
  public void setTimestamp(int number, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    set(number, Arguments.of(value, SqlTimes.zone(calendar)));
  }

  @Override
  public void setArray(int number, @Nullable Array value) throws SQLException {
    setObject(number, value);
  }

  @Override
  public void setURL(int number, @Nullable URL value) throws SQLException {
    set(number, value == null ? null : value.toString());
  }

  @Override
  public void setObject(int number, @Nullable Object value) throws SQLException {
    set(number, Arguments.of(value));
  }

  @Override
  public void setObject(int number, @Nullable Object value, int type) throws SQLException {
    set(number, Arguments.as(value, type));
  }

  @Override
  public void setObject(int number, @Nullable Object value, int type, int scale)
      throws SQLException {
    Object converted = Arguments.as(value, type);
    boolean rounds = type == Types.NUMERIC || type == Types.DECIMAL;
    set(
        number,
        rounds && scale >= 0 && converted instanceof BigDecimal exact
            ? exact.setScale(scale, RoundingMode.HALF_UP)
            : converted);
  }

  @Override
  public void setObject(int number, @Nullable Object value, SQLType type) throws SQLException {
    setObject(number, value, type.getVendorTypeNumber());
  }

  @Override
  public void setObject(int number, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    setObject(number, value, type.getVendorTypeNumber(), scale);
  }

  @Override
  public void setBinaryStream(int number, @Nullable InputStream in) throws SQLException {
    set(number, Streams.bytes(in));
  }

  @Override
  public void setBinaryStream(int number, @Nullable InputStream in, int length)
      throws SQLException {
    set(number, Streams.bytes(in, length));
  }

  @Override
  public void setBinaryStream(int number, @Nullable InputStream in, long length)
      throws SQLException {
    set(number, Streams.bytes(in, length));
  }

  @Override
  public void setAsciiStream(int number, @Nullable InputStream in) throws SQLException {
    set(number, ascii(Streams.bytes(in)));
  }

  @Override
  public void setAsciiStream(int number, @Nullable InputStream in, int length) throws SQLException {
    set(number, ascii(Streams.bytes(in, length)));
  }

  @Override
  public void setAsciiStream(int number, @Nullable InputStream in, long length)
      throws SQLException {
    set(number, ascii(Streams.bytes(in, length)));
  }

  @Override
  public void setCharacterStream(int number, @Nullable Reader in) throws SQLException {
    set(number, Streams.text(in, Long.MAX_VALUE));
  }

  @Override
  public void setCharacterStream(int number, @Nullable Reader in, int length) throws SQLException {
    set(number, Streams.text(in, length));
  }

  @Override
  public void setCharacterStream(int number, @Nullable Reader in, long length) throws SQLException {
    set(number, Streams.text(in, length));
  }

  @Override
  public void setNCharacterStream(int number, @Nullable Reader in) throws SQLException {
    setCharacterStream(number, in);
  }

  @Override
  public void setNCharacterStream(int number, @Nullable Reader in, long length)
      throws SQLException {
    setCharacterStream(number, in, length);
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int number, InputStream in, int length) throws SQLException {
    throw Errors.unsupported("Unicode streams");
  }

  @Override
  public void setBlob(int number, Blob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setBlob(int number, InputStream in) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setBlob(int number, InputStream in, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setClob(int number, Clob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setClob(int number, Reader in) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setClob(int number, Reader in, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setNClob(int number, NClob value) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setNClob(int number, Reader in) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setNClob(int number, Reader in, long length) throws SQLException {
    throw Errors.unsupported("large objects");
  }

  @Override
  public void setRef(int number, Ref value) throws SQLException {
    throw Errors.unsupported("references");
  }

  @Override
  public void setRowId(int number, RowId value) throws SQLException {
    throw Errors.unsupported("row ids");
  }

  @Override
  public void setSQLXML(int number, SQLXML value) throws SQLException {
    throw Errors.unsupported("SQLXML");
  }

  private static @Nullable String ascii(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, StandardCharsets.US_ASCII);
  }
}

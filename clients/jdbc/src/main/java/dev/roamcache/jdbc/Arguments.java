package dev.roamcache.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.sql.Array;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** Turns what JDBC takes as a parameter into what the cache takes. */
final class Arguments {
  private Arguments() {}

  static @Nullable Object of(@Nullable Object value) throws SQLException {
    if (value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean) {
      return value;
    }
    return of(value, TimeZone.getDefault());
  }

  /**
   * A value's form, with dates and times as the clocks of this zone show them. It shares nothing
   * that can change.
   */
  static @Nullable Object of(@Nullable Object value, TimeZone zone) throws SQLException {
    if (value == null) {
      return null;
    }
    if (value instanceof java.util.Date time) {
      return SqlTimes.text(time, zone);
    }
    if (value instanceof Calendar calendar) {
      return SqlTimes.text(calendar.getTime(), calendar.getTimeZone());
    }
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (value instanceof Array array) {
      return (array instanceof SqlArray own
              ? own
              : SqlArray.of(array.getBaseTypeName(), array.getArray()))
          .argument();
    }
    if (value instanceof Collection<?> values) {
      List<@Nullable Object> copy = new ArrayList<>();
      for (Object each : values) {
        copy.add(of(each, zone));
      }
      return copy;
    }
    if (value.getClass().isArray()) {
      return SqlArray.of(PgType.holding(value.getClass()).name(), value).argument();
    }
    if (value instanceof InputStream in) {
      return Streams.bytes(in);
    }
    if (value instanceof Reader in) {
      return Streams.text(in, Long.MAX_VALUE);
    }
    if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof OffsetTime
        || isPgObject(value.getClass())) {
      return value.toString();
    }
    String infinity = SqlTimes.infinity(value);
    return infinity == null ? value : infinity;
  }

  /** A value's form after it is converted to one of {@link Types}. */
  static @Nullable Object as(@Nullable Object value, int type) throws SQLException {
    if (value == null) {
      return null;
    }
    Cell cell = Cell.of(value);
    return switch (type) {
      case Types.TINYINT, Types.SMALLINT -> cell.asShort();
      case Types.INTEGER -> cell.asInt();
      case Types.BIGINT -> cell.asLong();
      case Types.REAL -> cell.asFloat();
      case Types.FLOAT, Types.DOUBLE -> cell.asDouble();
      case Types.NUMERIC, Types.DECIMAL -> cell.asDecimal();
      case Types.BIT, Types.BOOLEAN -> cell.asBoolean();
      case Types.CHAR,
          Types.VARCHAR,
          Types.LONGVARCHAR,
          Types.NCHAR,
          Types.NVARCHAR,
          Types.LONGNVARCHAR ->
          value instanceof Reader ? of(value) : value.toString();
      case Types.DATE ->
          of(value instanceof java.util.Date time ? new Date(time.getTime()) : value);
      case Types.TIME ->
          of(value instanceof java.util.Date time ? new Time(time.getTime()) : value);
      case Types.BLOB,
          Types.CLOB,
          Types.NCLOB,
          Types.STRUCT,
          Types.REF,
          Types.ROWID,
          Types.SQLXML ->
          throw Errors.unsupported("parameters of type " + JDBCType.valueOf(type));
      default -> of(value);
    };
  }

  /** Code written for pgjdbc wraps JSON and enums in this class, whose text is its value. */
  private static boolean isPgObject(@Nullable Class<?> type) {
    return type != null
        && (type.getName().equals("org.postgresql.util.PGobject")
            || isPgObject(type.getSuperclass()));
  }
}

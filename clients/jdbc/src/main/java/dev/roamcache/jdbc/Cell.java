package dev.roamcache.jdbc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * A value that is not NULL, and its conversions as pgjdbc makes them.
 *
 * @param value as a {@link QueryResult} gives it, or only its text
 * @param output gives PostgreSQL's text for it, which most conversions can do without
 */
record Cell(PgType type, Object value, Supplier<String> output) {
  private static final Set<String> TRUE = Set.of("1", "true", "t", "yes", "y", "on");
  private static final Set<String> FALSE = Set.of("0", "false", "f", "no", "n", "off");
  private static final int LONG_DIGITS = 19;

  /** A parameter that is to be converted. */
  static Cell of(Object value) {
    Object plain = value instanceof Boolean truth ? (Object) (truth ? 1L : 0L) : value;
    return new Cell(PgType.holding(value.getClass()), plain, plain::toString);
  }

  static Cell of(PgType type, Object value) {
    return new Cell(
        type, value, () -> value instanceof Boolean truth ? (truth ? "t" : "f") : value.toString());
  }

  String text() {
    return output.get();
  }

  boolean asBoolean() throws SQLException {
    if (value instanceof Boolean truth) {
      return truth;
    }
    String word = text().strip().toLowerCase(Locale.ROOT);
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      throw cannotBe("boolean", Errors.WRONG_TYPE);
    }
    return TRUE.contains(word);
  }

  byte asByte() throws SQLException {
    return (byte) whole(Byte.MIN_VALUE, Byte.MAX_VALUE, "byte");
  }

  short asShort() throws SQLException {
    return (short) whole(Short.MIN_VALUE, Short.MAX_VALUE, "short");
  }

  int asInt() throws SQLException {
    return (int) whole(Integer.MIN_VALUE, Integer.MAX_VALUE, "int");
  }

  long asLong() throws SQLException {
    return whole(Long.MIN_VALUE, Long.MAX_VALUE, "long");
  }

  float asFloat() throws SQLException {
    try {
      return Float.parseFloat(text());
    } catch (NumberFormatException e) {
      throw cannotBe("float", Errors.OUT_OF_RANGE);
    }
  }

  double asDouble() throws SQLException {
    if (value instanceof Double number && type.jdbcType() == Types.DOUBLE) {
      return number;
    }
    try {
      return Double.parseDouble(text());
    } catch (NumberFormatException e) {
      throw cannotBe("double", Errors.OUT_OF_RANGE);
    }
  }

  BigDecimal asDecimal() throws SQLException {
    return decimal("BigDecimal");
  }

  byte[] asBytes() {
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    return type.jdbcType() == Types.BINARY
        ? HexFormat.of().parseHex(text().substring(2))
        : text().getBytes(StandardCharsets.UTF_8);
  }

  SqlArray asArray() throws SQLException {
    if (type.jdbcType() != Types.ARRAY) {
      throw cannotBe("Array", Errors.WRONG_TYPE);
    }
    return new SqlArray(type.element(), text());
  }

  /** The value in its type's own class. */
  Object asObject() throws SQLException {
    return switch (type.jdbcType()) {
      case Types.BIT -> asBoolean();
      case Types.SMALLINT, Types.INTEGER -> asInt();
      case Types.BIGINT -> asLong();
      case Types.REAL -> asFloat();
      case Types.DOUBLE -> asDouble();
      case Types.NUMERIC ->
          value instanceof BigDecimal || !text().matches("NaN|-?Infinity")
              ? asDecimal()
              : (Object) asDouble();
      case Types.BINARY -> asBytes();
      case Types.DATE -> SqlTimes.date(this, TimeZone.getDefault());
      case Types.TIME -> SqlTimes.time(this, TimeZone.getDefault());
      case Types.TIMESTAMP -> SqlTimes.timestamp(this, TimeZone.getDefault());
      case Types.ARRAY -> asArray();
      default -> type.javaClass() == UUID.class ? asUuid() : text();
    };
  }

  /** The value in a class of the caller's choice. */
  Object as(Class<?> wanted) throws SQLException {
    return switch (wanted.getName()) {
      case "java.lang.Object" -> asObject();
      case "java.lang.String" -> text();
      case "java.lang.Boolean" -> asBoolean();
      case "java.lang.Byte" -> asByte();
      case "java.lang.Short" -> asShort();
      case "java.lang.Integer" -> asInt();
      case "java.lang.Long" -> asLong();
      case "java.lang.Float" -> asFloat();
      case "java.lang.Double" -> asDouble();
      case "java.math.BigDecimal" -> asDecimal();
      case "java.math.BigInteger" -> asDecimal().toBigInteger();
      case "java.util.UUID" -> asUuid();
      case "[B" -> asBytes();
      case "java.sql.Array" -> asArray();
      default -> {
        Object converted = wanted.isArray() ? asArray().getArray() : SqlTimes.as(this, wanted);
        if (!wanted.isInstance(converted)) {
          throw cannotBe(wanted.getSimpleName(), Errors.WRONG_TYPE);
        }
        yield Objects.requireNonNull(converted);
      }
    };
  }

  SQLException cannotBe(String wanted, String state) {
    String text = text();
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return Errors.of(
        state, "the " + type.name() + " value '" + shown + "' cannot be converted to " + wanted);
  }

  private UUID asUuid() throws SQLException {
    try {
      return value instanceof UUID id ? id : UUID.fromString(text());
    } catch (IllegalArgumentException e) {
      throw cannotBe("UUID", Errors.WRONG_TYPE);
    }
  }

  private BigDecimal decimal(String wanted) throws SQLException {
    try {
      return value instanceof BigDecimal exact ? exact : new BigDecimal(text().strip());
    } catch (NumberFormatException e) {
      throw cannotBe(wanted, Errors.OUT_OF_RANGE);
    }
  }

  /** The whole part, if it lies within these bounds. */
  private long whole(long least, long most, String wanted) throws SQLException {
    if (value instanceof Long number && number >= least && number <= most) {
      return number;
    }
    BigDecimal exact = decimal(wanted);
    // Counting digits first keeps a text such as 1e999999999 from being written out.
    long digits = (long) exact.precision() - exact.scale();
    if (digits <= 0 || exact.signum() == 0) {
      return 0;
    }
    if (digits <= LONG_DIGITS) {
      BigInteger whole = exact.toBigInteger();
      if (whole.bitLength() < Long.SIZE
          && whole.longValue() >= least
          && whole.longValue() <= most) {
        return whole.longValue();
      }
    }
    throw cannotBe(wanted, Errors.OUT_OF_RANGE);
  }
}

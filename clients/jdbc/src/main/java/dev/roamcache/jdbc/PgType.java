package dev.roamcache.jdbc;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL type as JDBC describes it. The figures are pgjdbc's for a type with no modifier. */
record PgType(String name, int jdbcType, Class<?> javaClass, int precision, int scale, int width) {
  private static final int ANY = Integer.MAX_VALUE;

  static final List<PgType> BUILT_IN =
      List.of(
          new PgType("bool", Types.BIT, Boolean.class, 1, 0, 1),
          new PgType("int4", Types.INTEGER, Integer.class, 10, 0, 11),
          new PgType("int2", Types.SMALLINT, Integer.class, 5, 0, 6),
          new PgType("int8", Types.BIGINT, Long.class, 19, 0, 20),
          new PgType("numeric", Types.NUMERIC, BigDecimal.class, 0, 0, 131_089),
          new PgType("float4", Types.REAL, Float.class, 8, 8, 15),
          new PgType("float8", Types.DOUBLE, Double.class, 17, 17, 25),
          unbounded("text", Types.VARCHAR, String.class),
          unbounded("varchar", Types.VARCHAR, String.class),
          unbounded("bpchar", Types.CHAR, String.class),
          unbounded("bytea", Types.BINARY, byte[].class),
          new PgType("date", Types.DATE, Date.class, 13, 0, 13),
          new PgType("time", Types.TIME, Time.class, 15, 6, 15),
          new PgType("timetz", Types.TIME, Time.class, 21, 6, 21),
          new PgType("timestamp", Types.TIMESTAMP, Timestamp.class, 29, 6, 29),
          new PgType("timestamptz", Types.TIMESTAMP, Timestamp.class, 35, 6, 35),
          new PgType("interval", Types.OTHER, String.class, 49, 6, 49),
          unbounded("uuid", Types.OTHER, UUID.class),
          unbounded("json", Types.OTHER, String.class),
          unbounded("jsonb", Types.OTHER, String.class));

  private static final Map<String, PgType> BY_NAME =
      BUILT_IN.stream().collect(Collectors.toMap(PgType::name, type -> type));

  /** PostgreSQL's own types that travel as text. Any other name is taken for an enum's. */
  private static final Pattern OPAQUE =
      Pattern.compile(
          "inet|cidr|macaddr8?|money|xml|oid|(var)?bit|point|line|lseg|box|path|polygon|circle|record"
              + "|ts(vector|query)|(int[48]|num|ts|tstz|date)(multi)?range|jsonpath|pg_lsn");

  private static final Map<String, String> SPELLINGS =
      Map.ofEntries(
          Map.entry("boolean", "bool"),
          Map.entry("smallint", "int2"),
          Map.entry("int", "int4"),
          Map.entry("integer", "int4"),
          Map.entry("bigint", "int8"),
          Map.entry("decimal", "numeric"),
          Map.entry("real", "float4"),
          Map.entry("float", "float8"),
          Map.entry("double", "float8"),
          Map.entry("double precision", "float8"),
          Map.entry("character varying", "varchar"),
          Map.entry("char", "bpchar"),
          Map.entry("character", "bpchar"),
          Map.entry("time without time zone", "time"),
          Map.entry("time with time zone", "timetz"),
          Map.entry("timestamp without time zone", "timestamp"),
          Map.entry("timestamp with time zone", "timestamptz"));

  /** The types of Java's classes, beyond those that results give. */
  private static final Map<Class<?>, String> HOLDERS =
      Map.ofEntries(
          Map.entry(boolean.class, "bool"),
          Map.entry(short.class, "int2"),
          Map.entry(Short.class, "int2"),
          Map.entry(int.class, "int4"),
          Map.entry(long.class, "int8"),
          Map.entry(float.class, "float4"),
          Map.entry(double.class, "float8"),
          Map.entry(LocalDate.class, "date"),
          Map.entry(LocalTime.class, "time"),
          Map.entry(LocalDateTime.class, "timestamp"),
          Map.entry(Instant.class, "timestamptz"),
          Map.entry(OffsetDateTime.class, "timestamptz"));

  /** The type with this name in {@code pg_type}. */
  static PgType named(String name) {
    PgType known = BY_NAME.get(name);
    if (known != null) {
      return known;
    }
    if (name.startsWith("_")) {
      PgType element = named(name.substring(1));
      return new PgType(
          name, Types.ARRAY, Array.class, element.precision, element.scale, element.width);
    }
    return unbounded(
        name, OPAQUE.matcher(name).matches() ? Types.OTHER : Types.VARCHAR, String.class);
  }

  /** The type with this name in SQL. */
  static PgType spelled(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return named(SPELLINGS.getOrDefault(lower, BY_NAME.containsKey(lower) ? lower : name));
  }

  /** The type of the elements of a Java array. */
  static PgType holding(Class<?> type) {
    if (type.isArray() && type != byte[].class) {
      return holding(type.getComponentType());
    }
    return BUILT_IN.stream()
        .filter(each -> each.javaClass == type)
        .findFirst()
        .orElseGet(() -> named(HOLDERS.getOrDefault(type, "unknown")));
  }

  static void requireNoMap(@Nullable Map<String, Class<?>> map) throws SQLException {
    if (map != null && !map.isEmpty()) {
      throw Errors.unsupported("type maps");
    }
  }

  PgType element() {
    return named(name.substring(1));
  }

  boolean isNumber() {
    return Number.class.isAssignableFrom(javaClass);
  }

  boolean isCaseSensitive() {
    return jdbcType == Types.ARRAY ? element().isCaseSensitive() : precision == ANY;
  }

  private static PgType unbounded(String name, int jdbcType, Class<?> javaClass) {
    return new PgType(name, jdbcType, javaClass, ANY, 0, ANY);
  }
}

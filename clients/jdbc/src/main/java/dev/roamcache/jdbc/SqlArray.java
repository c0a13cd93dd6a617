package dev.roamcache.jdbc;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An array, held as its text. */
final class SqlArray implements Array {
  /** The classes by which the cache knows an array parameter's type. */
  private static final Map<String, Class<?>> TYPED =
      Map.of(
          "bool",
          Boolean.class,
          "int2",
          Short.class,
          "int4",
          Integer.class,
          "int8",
          Long.class,
          "numeric",
          BigDecimal.class,
          "float4",
          Float.class,
          "float8",
          Double.class,
          "text",
          String.class,
          "varchar",
          String.class,
          "uuid",
          UUID.class);

  private final PgType element;
  private final String text;
  private boolean freed;

  SqlArray(PgType element, String text) {
    this.element = element;
    this.text = text;
  }

  static SqlArray of(@Nullable String type, @Nullable Object elements) throws SQLException {
    if (type == null || elements == null) {
      throw Errors.of(Errors.BAD_ARGUMENT, "an array needs a type and elements");
    }
    return new SqlArray(PgType.spelled(type), ArrayText.write(elements));
  }

  /**
   * The array as a parameter: a Java array if there is one for its type, or else text, which takes
   * the type that it meets.
   */
  Object argument() throws SQLException {
    Class<?> typed = TYPED.get(element.name());
    List<@Nullable Object> elements = elements();
    return typed == null || elements.stream().anyMatch(List.class::isInstance)
        ? text
        : toArray(elements, typed);
  }

  @Override
  public String getBaseTypeName() {
    return element.name();
  }

  @Override
  public int getBaseType() {
    return element.jdbcType();
  }

  @Override
  public Object getArray() throws SQLException {
    return toArray(elements(), elementClass());
  }

  @Override
  public Object getArray(Map<String, Class<?>> map) throws SQLException {
    PgType.requireNoMap(map);
    return getArray();
  }

  @Override
  public Object getArray(long first, int count) throws SQLException {
    return toArray(slice(first, count), elementClass());
  }

  @Override
  public Object getArray(long first, int count, Map<String, Class<?>> map) throws SQLException {
    PgType.requireNoMap(map);
    return getArray(first, count);
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return getResultSet(1, elements().size());
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> map) throws SQLException {
    PgType.requireNoMap(map);
    return getResultSet();
  }

  @Override
  public ResultSet getResultSet(long first, int count) throws SQLException {
    List<@Nullable Object> slice = slice(first, count);
    boolean nested = slice.stream().anyMatch(List.class::isInstance);
    ListedRows rows =
        new ListedRows(
            List.of("INDEX", "VALUE"),
            List.of("int4", (nested ? "_" : "") + element.name()),
            new ArrayList<>());
    for (Object each : slice) {
      rows.add(
          first + rows.size(),
          each instanceof List<?> inner ? ArrayText.write(toArray(inner, String.class)) : each);
    }
    return CacheResultSet.of(rows);
  }

  @Override
  public ResultSet getResultSet(long first, int count, Map<String, Class<?>> map)
      throws SQLException {
    PgType.requireNoMap(map);
    return getResultSet(first, count);
  }

  @Override
  public void free() {
    freed = true;
  }

  @Override
  public String toString() {
    return text;
  }

  private Class<?> elementClass() {
    return element.jdbcType() == Types.SMALLINT ? Short.class : element.javaClass();
  }

  private List<@Nullable Object> elements() throws SQLException {
    if (freed) {
      throw Errors.of(Errors.WRONG_STATE, "the array has been freed");
    }
    return ArrayText.read(text);
  }

  private List<@Nullable Object> slice(long first, int count) throws SQLException {
    List<@Nullable Object> elements = elements();
    if (first < 1 || count < 0 || first - 1 > elements.size() - count) {
      throw Errors.of(
          "2202E",
          "an array of " + elements.size() + " has no " + count + " elements from " + first);
    }
    return elements.subList((int) first - 1, (int) first - 1 + count);
  }

  private Object toArray(List<?> elements, Class<?> type) throws SQLException {
    Object[] converted = new Object[elements.size()];
    Class<?> component = type;
    for (int i = 0; i < converted.length; i++) {
      Object each = elements.get(i);
      if (each instanceof List<?> inner) {
        converted[i] = toArray(inner, type);
        component = converted[i].getClass();
      } else if (each != null) {
        converted[i] = Cell.of(element, each).as(type);
      }
    }
    Object array = java.lang.reflect.Array.newInstance(component, converted.length);
    System.arraycopy(converted, 0, array, 0, converted.length);
    return array;
  }
}

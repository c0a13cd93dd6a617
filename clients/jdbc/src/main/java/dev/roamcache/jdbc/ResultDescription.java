package dev.roamcache.jdbc;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;

/**
 * A result's columns. An answer has their names and types, but not their tables or their modifiers.
 */
final class ResultDescription extends Wrapping implements ResultSetMetaData {
  private final List<String> names;
  private final List<String> types;

  ResultDescription(List<String> names, List<String> types) {
    this.names = names;
    this.types = types;
  }

  @Override
  public int getColumnCount() {
    return names.size();
  }

  @Override
  public String getColumnLabel(int column) throws SQLException {
    return names.get(index(column));
  }

  @Override
  public String getColumnName(int column) throws SQLException {
    return getColumnLabel(column);
  }

  @Override
  public int getColumnType(int column) throws SQLException {
    return type(column).jdbcType();
  }

  @Override
  public String getColumnTypeName(int column) throws SQLException {
    return type(column).name();
  }

  @Override
  public String getColumnClassName(int column) throws SQLException {
    return type(column).javaClass().getName();
  }

  @Override
  public int getPrecision(int column) throws SQLException {
    return type(column).precision();
  }

  @Override
  public int getScale(int column) throws SQLException {
    return type(column).scale();
  }

  @Override
  public int getColumnDisplaySize(int column) throws SQLException {
    return type(column).width();
  }

  @Override
  public boolean isSigned(int column) throws SQLException {
    return (getColumnType(column) == Types.ARRAY ? type(column).element() : type(column))
        .isNumber();
  }

  @Override
  public boolean isCaseSensitive(int column) throws SQLException {
    return type(column).isCaseSensitive();
  }

  @Override
  public boolean isCurrency(int column) throws SQLException {
    return type(column).name().equals("money");
  }

  @Override
  public boolean isSearchable(int column) throws SQLException {
    return forAny(column, true);
  }

  @Override
  public boolean isAutoIncrement(int column) throws SQLException {
    return forAny(column, false);
  }

  @Override
  public int isNullable(int column) throws SQLException {
    return forAny(column, columnNullableUnknown);
  }

  @Override
  public String getTableName(int column) throws SQLException {
    return forAny(column, "");
  }

  @Override
  public String getSchemaName(int column) throws SQLException {
    return forAny(column, "");
  }

  @Override
  public String getCatalogName(int column) throws SQLException {
    return forAny(column, "");
  }

  @Override
  public boolean isReadOnly(int column) throws SQLException {
    return forAny(column, true);
  }

  @Override
  public boolean isWritable(int column) throws SQLException {
    return forAny(column, false);
  }

  @Override
  public boolean isDefinitelyWritable(int column) throws SQLException {
    return forAny(column, false);
  }

  private int index(int column) throws SQLException {
    return Errors.index(column, names.size(), "column");
  }

  private PgType type(int column) throws SQLException {
    return PgType.named(types.get(index(column)));
  }

  private <T> T forAny(int column, T answer) throws SQLException {
    index(column);
    return answer;
  }
}

package dev.roamcache.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;

/**
 * A statement's parameters. They have no types of their own: each takes its value's, or the one
 * that it meets.
 */
final class ParameterDescription extends Wrapping implements ParameterMetaData {
  private final int count;

  ParameterDescription(int count) {
    this.count = count;
  }

  @Override
  public int getParameterCount() {
    return count;
  }

  @Override
  public int isNullable(int number) throws SQLException {
    return forAny(number, parameterNullableUnknown);
  }

  @Override
  public boolean isSigned(int number) throws SQLException {
    return forAny(number, false);
  }

  @Override
  public int getPrecision(int number) throws SQLException {
    return forAny(number, 0);
  }

  @Override
  public int getScale(int number) throws SQLException {
    return forAny(number, 0);
  }

  @Override
  public int getParameterType(int number) throws SQLException {
    return forAny(number, Types.OTHER);
  }

  @Override
  public String getParameterTypeName(int number) throws SQLException {
    return forAny(number, "unknown");
  }

  @Override
  public String getParameterClassName(int number) throws SQLException {
    return forAny(number, Object.class.getName());
  }

  @Override
  public int getParameterMode(int number) throws SQLException {
    return forAny(number, parameterModeIn);
  }

  private <T> T forAny(int number, T answer) throws SQLException {
    Errors.index(number, count, "parameter");
    return answer;
  }
}

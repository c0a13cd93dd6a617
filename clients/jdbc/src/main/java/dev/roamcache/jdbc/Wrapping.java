package dev.roamcache.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A JDBC object that unwraps to itself. */
abstract class Wrapping implements Wrapper {
  static <T> T as(Class<T> type, Object object) throws SQLException {
    if (!type.isInstance(object)) {
      throw Errors.of(Errors.BAD_ARGUMENT, "this object does not wrap a " + type.getName());
    }
    return type.cast(object);
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return as(type, this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}

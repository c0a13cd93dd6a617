package dev.roamcache.jdbc;

import dev.roamcache.client.RoamcacheException;
import dev.roamcache.protocol.error.Failure;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import org.jspecify.annotations.Nullable;

/** Makes SQLExceptions, with PostgreSQL's SQLStates and the subclass that JDBC names for each. */
final class Errors {
  static final String BAD_ARGUMENT = "22023";
  static final String BUSY = "55P03";
  static final String CANCELLED = "57014";
  static final String OUT_OF_RANGE = "22003";
  static final String WRONG_STATE = "55000";
  static final String WRONG_TYPE = "42846";

  private Errors() {}

  static SQLException of(RoamcacheException e) {
    return of(e.code(), e);
  }

  static SQLException of(Failure e) {
    return of(e.code().text(), e);
  }

  static SQLException of(String state, String message) {
    return of(state, message, null);
  }

  static SQLException of(String state, String message, @Nullable Throwable cause) {
    return switch (state.substring(0, 2)) {
      case "08" -> new SQLNonTransientConnectionException(message, state, cause);
      case "0A" -> new SQLFeatureNotSupportedException(message, state, cause);
      case "22" -> new SQLDataException(message, state, cause);
      case "23" -> new SQLIntegrityConstraintViolationException(message, state, cause);
      case "28" -> new SQLInvalidAuthorizationSpecException(message, state, cause);
      case "40" -> new SQLTransactionRollbackException(message, state, cause);
      case "42" -> new SQLSyntaxErrorException(message, state, cause);
      default -> new SQLException(message, state, cause);
    };
  }

  /** A failure to open a cache. */
  static SQLException opening(RoamcacheException e) {
    boolean refused = e.code().equals("forbidden") || e.code().equals("unauthorized");
    return of(refused ? "28000" : "08001", String.valueOf(e.getMessage()), e);
  }

  static SQLException timeout(String message, @Nullable Throwable cause) {
    return new SQLTimeoutException(message, CANCELLED, cause);
  }

  static SQLFeatureNotSupportedException unsupported(String what) {
    return new SQLFeatureNotSupportedException("Roamcache does not support " + what, "0A000");
  }

  static void requireNotNegative(long value, String what) throws SQLException {
    if (value < 0) {
      throw of(BAD_ARGUMENT, what + " cannot be negative, and is " + value);
    }
  }

  /** Turns the number of a column or a parameter into an index from 0. */
  static int index(int number, int count, String what) throws SQLException {
    if (number < 1 || number > count) {
      throw of(
          BAD_ARGUMENT,
          "there is no " + what + " " + number + "; there are " + count + ", counted from 1");
    }
    return number - 1;
  }

  private static SQLException of(String code, RuntimeException e) {
    String message = String.valueOf(e.getMessage());
    String state = SqlStates.of(code, message);
    return code.equals("limit") && state.equals(CANCELLED)
        ? timeout(message, e)
        : of(state, message, e);
  }
}

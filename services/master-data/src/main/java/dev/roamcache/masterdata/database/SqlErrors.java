package dev.roamcache.masterdata.database;

import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.error.Failure;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Sorts PostgreSQL's errors by what the caller can do about them. */
public final class SqlErrors {
  public static final String CONTENDED = "another transaction holds a lock; try again";

  private static final Pattern CONTENTION = Pattern.compile("40001|40P01|55P03");
  private static final Pattern OUTAGE =
      Pattern.compile("|08...|28...|53...|57P..|58...|25006|3D000");

  private SqlErrors() {}

  public static String state(SQLException error) {
    return Objects.requireNonNullElse(error.getSQLState(), "");
  }

  /** Whether another transaction was in the way. */
  public static boolean isContention(SQLException error) {
    return CONTENTION.matcher(state(error)).matches();
  }

  /** Whether the server, and not the statement, is at fault. */
  public static boolean isOutage(SQLException error) {
    return OUTAGE.matcher(state(error)).matches();
  }

  public static Optional<ServerErrorMessage> report(SQLException error) {
    return error instanceof PSQLException postgres
        ? Optional.ofNullable(postgres.getServerErrorMessage())
        : Optional.empty();
  }

  public static ErrorCode code(SQLException error) {
    String state = state(error);
    if (isContention(error) || isOutage(error) || state.startsWith("XX")) {
      return ErrorCode.UNAVAILABLE;
    }
    if (state.matches("23...|P0001|44000")) {
      return ErrorCode.CONSTRAINT;
    }
    return switch (state) {
      case "57014", "54000", "54001", "54011", "54023" -> ErrorCode.LIMIT;
      case "42501" -> ErrorCode.FORBIDDEN;
      case "42P07" -> ErrorCode.CONFLICT;
      case "42703", "42P01" -> ErrorCode.SCHEMA_CHANGED;
      default -> ErrorCode.INVALID;
    };
  }

  /** The error in PostgreSQL's words. They may quote any row, so no device's write ends here. */
  public static Failure explain(SQLException error) {
    if (isContention(error)) {
      return ErrorCode.UNAVAILABLE.because(CONTENDED, error);
    }
    if (isOutage(error)) {
      return ErrorCode.UNAVAILABLE.because("the master database is unavailable", error);
    }
    String words =
        report(error)
            .map(
                report ->
                    report.getMessage()
                        + (report.getDetail() == null ? "" : ": " + report.getDetail()))
            .orElse(String.valueOf(error.getMessage()));
    return code(error).because(words, error);
  }
}

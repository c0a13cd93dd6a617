package dev.roamcache.masterdata.execution;

import dev.roamcache.kit.database.SqlStates;
import dev.roamcache.masterdata.catalog.Grant;
import dev.roamcache.masterdata.database.SqlErrors;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.schema.Table;
import java.sql.SQLException;
import java.util.Optional;
import org.postgresql.util.ServerErrorMessage;

/**
 * Says in plain words why PostgreSQL refused a device's write. PostgreSQL's own words can quote
 * hidden rows and name hidden columns, so they are passed on only where nothing is hidden.
 */
final class Refusals {
  private Refusals() {}

  /**
   * Explains an error of a transaction.
   *
   * @param grant for the table that it was writing or reading
   */
  static Abort explain(SQLException error, Grant grant) {
    Table table = grant.table();
    Optional<ServerErrorMessage> report = SqlErrors.report(error);
    boolean here =
        report
            .filter(r -> table.name().equals(r.getTable()) && table.schema().equals(r.getSchema()))
            .isPresent();
    String constraint =
        report
            .filter(r -> here && table.equals(grant.offer().table()))
            .map(ServerErrorMessage::getConstraint)
            .map(name -> " (" + name + ")")
            .orElse("");
    String column =
        report
            .map(ServerErrorMessage::getColumn)
            .filter(name -> here && table.find(name) != null)
            .map(name -> "column " + name)
            .orElse("a column");
    String state = SqlStates.state(error);
    String words =
        switch (state) {
          case "23502" -> column + " must have a value";
          case "23503" -> "a foreign key would refer to a row that does not exist" + constraint;
          case "23001" -> "other rows still refer to the row";
          case "23505" -> "another row already has that key or unique value" + constraint;
          case "23514" -> "the row breaks a check constraint" + constraint;
          case "23P01" -> "the row overlaps another, which a constraint forbids" + constraint;
          case "22001" -> "a value is too long for its column";
          case "22003" -> "a number is out of range for its column";
          case "22012" -> "it divides by zero";
          case "22P02", "22007", "22008" -> "a value is not valid for its column's type";
          case "428C9" -> "only the master may give a generated column its value";
          case "42501" -> "the platform's database user lacks a privilege";
          case "57014" -> "a statement ran past its time limit";
          case "P0001" ->
              report
                  .filter(r -> grant.seesAll())
                  .map(r -> Judge.clip(String.valueOf(r.getMessage()), 1000))
                  .orElse("a trigger refused the write");
          default -> "PostgreSQL refused it with error " + state;
        };
    ErrorCode code = state.startsWith("22") ? ErrorCode.CONSTRAINT : SqlErrors.code(error);
    return new Abort(
        code == ErrorCode.UNAVAILABLE ? ErrorCode.INTERNAL : code,
        "table " + table.id() + ": " + words);
  }
}

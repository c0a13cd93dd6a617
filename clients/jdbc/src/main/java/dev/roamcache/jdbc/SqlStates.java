package dev.roamcache.jdbc;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the SQLState of a failure. Its code gives the class, and its wording the rest. */
final class SqlStates {
  private record Rule(String code, String state, Pattern wording) {}

  /** The master names the state of an error that it has no words of its own for. */
  private static final Pattern NAMED = Pattern.compile("(?:with |\\()error ([0-9A-Z]{5})\\b");

  /** The first that fits applies. */
  private static final List<Rule> RULES =
      List.of(
          rule("constraint", "23505", "already has that key"),
          rule("constraint", "23503", "foreign key|still refer to"),
          rule("constraint", "23502", "must have a value"),
          rule("constraint", "23514", "check constraint"),
          rule("constraint", "23P01", "overlaps another"),
          rule("constraint", "22001", "too long"),
          rule("constraint", "22003", "out of range"),
          rule("constraint", "22012", "divides by zero"),
          rule("constraint", "22P02", "not valid for"),
          rule("limit", Errors.CANCELLED, "time limit"),
          rule("limit", "53200", "memory"),
          rule("invalid", Errors.BUSY, "another transaction is still open"),
          rule("invalid", "08003", "cache is closed"),
          rule("invalid", "42601", "^syntax error"),
          rule("invalid", "22012", "division by zero"),
          rule("invalid", "22007", "is not a valid (date|time|interval)"),
          rule("invalid", "22P02", "invalid input|is not a valid|is not one of|malformed"),
          rule("invalid", "22003", "out of range|overflow|does not fit"),
          rule("invalid", "22001", "is longer than"),
          rule("invalid", "21000", "more than one row|change a row twice"),
          rule("invalid", "42P01", "no published table|no table named"),
          rule("invalid", "42702", "say which"),
          rule("invalid", "42703", "no column"),
          rule("invalid", "42803", "GROUP BY|aggregate"),
          rule("invalid", "42804", "must be boolean|but the value is|cannot combine"),
          rule("invalid", "42883", "cannot take"));

  private SqlStates() {}

  static String of(String code, String message) {
    Matcher named = NAMED.matcher(message);
    if (code.equals("constraint") && named.find()) {
      return named.group(1);
    }
    for (Rule rule : RULES) {
      if (rule.code().equals(code) && rule.wording().matcher(message).find()) {
        return rule.state();
      }
    }
    return switch (code) {
      case "invalid" -> "42000";
      case "unsupported" -> "0A000";
      case "unauthorized" -> "28000";
      case "forbidden" -> "42501";
      case "not-found" -> "42P01";
      case "conflict", "schema-changed" -> "40001";
      case "constraint" -> "23000";
      case "expired" -> "72000";
      case "limit" -> "54000";
      case "cancelled" -> Errors.CANCELLED;
      case "rate-limited" -> "53000";
      // Not class 08: a pool would discard the connection, which works on offline.
      case "disconnected", "unavailable" -> "55R02";
      case "not-cached" -> "55R03";
      case "storage" -> "58030";
      default -> "XX000";
    };
  }

  private static Rule rule(String code, String state, String wording) {
    return new Rule(code, state, Pattern.compile(wording));
  }
}

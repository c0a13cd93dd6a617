package dev.roamcache.masterdata.sql;

import dev.roamcache.sql.tree.Order;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** One SELECT under construction, but for its select list. */
final class SelectBlock {
  /**
   * The clauses in the order in which they act. A node can join a block that is not past its own.
   */
  enum Stage {
    FROM,
    WHERE,
    GROUP,
    WINDOW,
    PROJECT,
    DISTINCT,
    ORDER,
    LIMIT
  }

  /** Empty for the one row of a SELECT without FROM. */
  final String from;

  /** The slots that can be read in it, those of outer queries aside. */
  final BitSet slots = new BitSet();

  final List<String> where = new ArrayList<>();
  final List<String> having = new ArrayList<>();
  Stage stage = Stage.FROM;
  String groupBy = "";
  String distinctOn = "";
  List<Order> order = List.of();
  String orderBy = "";
  String limit = "";

  /** Whether it has groups or windows, whose values would mean something else in a subquery. */
  boolean gathers;

  /** Whether a slot stands for an expression that must not be evaluated twice. */
  boolean random;

  SelectBlock(String from) {
    this.from = from;
  }

  boolean isPast(Stage other) {
    return stage.compareTo(other) > 0;
  }

  void reach(Stage next) {
    stage = isPast(next) ? stage : next;
  }

  String select(List<String> columns) {
    return Dialect.bounded(
        "SELECT "
            + (distinctOn.isEmpty() ? "" : "DISTINCT ON (" + distinctOn + ") ")
            + String.join(", ", columns)
            + clause("FROM", from)
            + clause("WHERE", String.join(" AND ", where))
            + clause("GROUP BY", groupBy)
            + clause("HAVING", String.join(" AND ", having))
            + clause("ORDER BY", orderBy)
            + limit);
  }

  /** Nothing if its body is empty. */
  static String clause(String keyword, String body) {
    return body.isEmpty() ? "" : " " + keyword + " " + body;
  }
}

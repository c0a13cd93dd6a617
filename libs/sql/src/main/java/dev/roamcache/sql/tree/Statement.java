package dev.roamcache.sql.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole statement, bound. */
public sealed interface Statement {
  /** Where its rows come from. */
  Rel rows();

  /** What it answers with: a query's columns, or RETURNING. */
  List<Named> columns();

  record Select(Rel rows, List<Named> columns) implements Statement {}

  /** A statement that changes the table of {@link #target}, whose slots RETURNING reads. */
  sealed interface Write extends Statement {
    Rel.Scan target();
  }

  /** The values are of the columns' types already, or {@link Expr#DEFAULT}. */
  record Insert(
      Rel.Scan target,
      Rel rows,
      List<Named> values,
      @Nullable Conflict conflict,
      List<Named> columns)
      implements Write {}

  /**
   * ON CONFLICT, with nothing to set for DO NOTHING.
   *
   * @param named the columns that the statement names; none if any constraint will do
   * @param excluded a slot for each column of the row that was to be inserted
   */
  record Conflict(List<String> named, List<Expr.Slot> excluded, List<Named> set, Expr where) {}

  /** An UPDATE, or with nothing to set a DELETE. Its rows take in those of the target. */
  record Change(Rel.Scan target, Rel rows, List<Named> set, List<Named> columns) implements Write {}
}

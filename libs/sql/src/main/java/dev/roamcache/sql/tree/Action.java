package dev.roamcache.sql.tree;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.type.Coercions;

/** What an {@link Expr.Apply} does with its arguments. */
public sealed interface Action {
  Compare EQUAL = new Compare(Operator.EQ);

  /** Of two values of one type. */
  record Compare(Operator operator) implements Action {}

  /** A function or an operator. */
  record Call(Signature signature) implements Action {}

  /** To the type of the expression. */
  record Cast(Coercions.Use use) implements Action {}

  /** A test of the first argument against any or all of the elements of the second. */
  record Quantify(Action test, boolean all) implements Action {}

  /** A record's field. */
  record Part(int index) implements Action {}

  enum Basic implements Action {
    AND,
    OR,
    NOT,
    IS_NULL,
    IS_TRUE,
    IS_DISTINCT,
    /** The first argument against the rest. */
    IN,
    /** Conditions and results in pairs, then the result otherwise. */
    CASE,
    /** The same, with a subject first and values for conditions. */
    SWITCH,
    COALESCE,
    GREATEST,
    LEAST,
    ROW
  }
}

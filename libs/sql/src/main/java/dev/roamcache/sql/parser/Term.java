package dev.roamcache.sql.parser;

import dev.roamcache.sql.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as written, before names and types are known. {@code at} is where one starts. */
public sealed interface Term {
  /** A column, or a table's whole row. */
  record Reference(@Nullable Name table, Name column, int at) implements Term {}

  /** {@code *} or {@code t.*}. */
  record Star(@Nullable Name table) implements Term {}

  /** A literal. A string or NULL is of the type unknown. */
  record Literal(Type type, @Nullable String text) implements Term {}

  /** The statement's {@link Placeholder} with this number. */
  record Positional(int place) implements Term {}

  /** {@code :name}. */
  record Named(String name) implements Term {}

  /** DEFAULT in place of a value. */
  record Default(int at) implements Term {}

  /** An operator that is a symbol, or that PostgreSQL has one for, with one or two operands. */
  record Operation(String symbol, List<Term> operands, int at) implements Term {}

  /** A construct that is no operator or function. */
  record Construct(Kind kind, List<Term> parts, int at) implements Term {
    public enum Kind {
      AND,
      OR,
      NOT,
      IS_NULL,
      IS_NOT_NULL,
      IS_TRUE,
      IS_DISTINCT,
      /** The first part against the rest. */
      IN,
      /** Conditions and results in pairs, then the result otherwise. */
      CASE,
      /** The same, with a subject first and values for conditions. */
      SWITCH,
      ROW,
      ARRAY,
      /** The first part's element at the rest. */
      ELEMENT,
      /** The first part, between the other two. */
      SLICE
    }
  }

  /** {@code left symbol ANY (right)} or ALL, where the right is a subquery or an array. */
  record Quantified(Term left, String symbol, boolean all, Term right, int at) implements Term {}

  /**
   * A subquery.
   *
   * @param spelling the same for two that mean the same
   */
  record Subquery(Kind kind, Query query, String spelling, int at) implements Term {
    public enum Kind {
      VALUE,
      /** One row of any number of columns. */
      ROW,
      EXISTS,
      ARRAY
    }
  }

  record Cast(Term term, TypeName type) implements Term {}

  record Collate(Term term, Name collation, int at) implements Term {}

  /** {@code (term).field}. */
  record Field(Term term, Name field, int at) implements Term {}

  /** One of the values of a row that must have {@code count}. */
  record Part(Term row, int index, int count, int at) implements Term {}

  /** A term that gives its column another name than its form would. */
  record Titled(Term term, String title) implements Term {}

  /**
   * A function, an aggregate or a window function.
   *
   * @param within whether the order is that of WITHIN GROUP
   */
  record Call(
      String name,
      List<Term> arguments,
      boolean distinct,
      List<Query.Sort> order,
      boolean within,
      @Nullable Term filter,
      @Nullable Window over,
      int at)
      implements Term {
    static Call plain(String name, int at, Term... arguments) {
      return new Call(name, List.of(arguments), false, List.of(), false, null, null, at);
    }
  }
}

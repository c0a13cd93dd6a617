package dev.roamcache.masterdata.sql;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Action.Basic;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** Writes an {@link Expr} as SQL that can stand as an operand. */
final class TermSql {
  private final Dialect dialect;
  private final TypeSql types;
  private final QuerySql query;
  private final CallSql calls;
  private final RecordSql records;

  TermSql(Dialect dialect, QuerySql query) {
    this.dialect = dialect;
    this.query = query;
    types = dialect.types();
    calls = new CallSql(dialect);
    records = new RecordSql(types);
  }

  /** Whether its SQL may have a subquery. */
  static boolean nests(Expr value) {
    return value instanceof Expr.Subquery
        || value instanceof Expr.Apply apply
            && (apply.action() instanceof Action.Part
                || apply.action() == Basic.ROW
                || apply.arguments().stream().anyMatch(TermSql::nests));
  }

  String of(Expr value) {
    if (value instanceof Expr.Slot slot) {
      return query.slot(slot);
    }
    if (value instanceof Expr.Constant constant) {
      return types.constant(constant);
    }
    return Dialect.bounded(
        value instanceof Expr.Subquery inner ? subquery(inner) : apply((Expr.Apply) value));
  }

  /** A value whose order matters. */
  String ordered(Expr value) {
    return Collating.ordered(of(value), value.type());
  }

  List<String> each(List<? extends Expr> values) {
    return values.stream().map(this::of).toList();
  }

  String list(List<? extends Expr> values) {
    return String.join(", ", each(values));
  }

  /** A call as it stands in ROWS FROM, which takes no other expression. */
  String rows(Expr.Apply call) {
    Signature signature = ((Action.Call) call.action()).signature();
    String sql =
        signature.body() instanceof Body.Rows
            ? calls.bare(signature, call.arguments(), each(call.arguments()), call.type())
            : "coalesce(" + of(call) + ")";
    boolean declared = signature.result().is(Base.RECORD);
    return call.type().is(Base.RECORD) && !declared
        ? sql + " AS " + records.columns(call.type())
        : sql;
  }

  private String apply(Expr.Apply apply) {
    Action action = apply.action();
    List<Expr> arguments = apply.arguments();
    if (action instanceof Action.Compare compare) {
      Expr right = arguments.get(1);
      return "("
          + comparing(arguments.get(0), compare.operator())
          + side(operand(right), right.type(), compare.operator())
          + ")";
    }
    if (action instanceof Action.Call call) {
      return calls.scalar(call.signature(), arguments, each(arguments), apply.type());
    }
    if (action instanceof Action.Cast cast) {
      return cast(arguments.get(0), apply.type(), cast.use());
    }
    if (action instanceof Action.Quantify quantify) {
      return quantified(quantify, arguments.get(0), arguments.get(1));
    }
    if (action instanceof Action.Part part) {
      Expr field = RecordSql.field(arguments.get(0), part.index());
      return field == null
          ? records.field(of(arguments.get(0)), arguments.get(0).type(), part.index())
          : of(field);
    }
    return basic((Basic) action, arguments, apply.type());
  }

  private String basic(Basic action, List<Expr> arguments, Type type) {
    return switch (action) {
      case AND, OR -> "(" + String.join(" " + action + " ", each(arguments)) + ")";
      case NOT -> "(NOT " + of(arguments.get(0)) + ")";
      case IS_NULL -> isNull(arguments.get(0));
      case IS_TRUE -> "(" + of(arguments.get(0)) + " IS TRUE)";
      case IS_DISTINCT ->
          "(" + folded(arguments.get(0)) + " IS DISTINCT FROM " + folded(arguments.get(1)) + ")";
      case IN -> in(arguments.get(0), arguments.subList(1, arguments.size()));
      case CASE -> choice("", arguments);
      case SWITCH -> choice(folded(arguments.get(0)), arguments.subList(1, arguments.size()));
      case COALESCE -> "coalesce(" + list(arguments) + ")";
      case GREATEST, LEAST ->
          Collating.released(
              arguments.stream()
                  .map(this::ordered)
                  .collect(Collectors.joining(", ", action + "(", ")")),
              type);
      case ROW -> RecordSql.row(arguments.stream().map(this::ordered).toList(), type);
    };
  }

  /** A composite value with a NULL inside is neither IS NULL nor IS NOT NULL. */
  private String isNull(Expr value) {
    boolean composite = value.type().is(Base.RECORD) || value.type().is(Base.OTHER);
    return "(" + of(value) + (composite ? "::text" : "") + " IS NULL)";
  }

  private String in(Expr subject, List<Expr> listed) {
    return "("
        + (subject.type().folding() == null
            ? operand(subject) + " IN (" + list(listed)
            : comparing(subject, Operator.EQ) + "ANY (ARRAY[" + list(listed) + "]")
        + "))";
  }

  private String choice(String subject, List<Expr> parts) {
    StringBuilder sql = new StringBuilder("(CASE ").append(subject);
    for (int i = 0; i + 1 < parts.size(); i += 2) {
      sql.append(" WHEN ")
          .append(folded(parts.get(i)))
          .append(" THEN ")
          .append(of(parts.get(i + 1)));
    }
    return sql.append(" ELSE ").append(of(parts.get(parts.size() - 1))).append(" END)").toString();
  }

  /** For the forms that look for {@code =} on the search path, where an extension's may not be. */
  private String folded(Expr value) {
    return value.type().folding() == null
        ? of(value)
        : Conversions.folded(value.type().dataType()).around(of(value));
  }

  /** The left side of a comparison, and its operator. */
  private String comparing(Expr left, Operator operator) {
    return side(operand(left), left.type(), operator)
        + " OPERATOR("
        + types.home(left.type())
        + "."
        + operator.symbol()
        + ") ";
  }

  /** Both sides of an inequality name its collation, since either may have named another inside. */
  private static String side(String value, Type type, Operator operator) {
    return operator == Operator.EQ || operator == Operator.NE
        ? value
        : Collating.ordered(value, type);
  }

  /**
   * PostgreSQL compares across the types of one family, and an index serves only without a cast.
   */
  private String operand(Expr value) {
    if (value instanceof Expr.Apply apply
        && apply.action().equals(new Action.Cast(Coercions.Use.IMPLICIT))) {
      Base from = apply.argument(0).type().base();
      Base to = value.type().base();
      if (from.isInteger() && to.isInteger()
          || from.isFloat() && to.isFloat()
          || from.hasDate()
              && (to != Base.TIMESTAMPTZ || dialect.neutral().inUtc())
              && to.hasDate()) {
        return operand(apply.argument(0));
      }
    }
    return of(value);
  }

  private String cast(Expr value, Type to, Coercions.Use use) {
    Type from = value.type();
    if (from.isLike(to) && Coercions.keepsValues(from, to)) {
      return of(value);
    }
    // A cast would cut a text that is too long, which its column must refuse.
    boolean cuts =
        use != Coercions.Use.EXPLICIT && (to.is(Base.ARRAY) ? to.element() : to).base().isText();
    return "("
        + dialect.neutral().converted(of(value), from, to)
        + "::"
        + (cuts ? types.name(to) : types.sized(to))
        + ")";
  }

  private String quantified(Action.Quantify action, Expr left, Expr array) {
    String word = action.all() ? "ALL " : "ANY ";
    // Without a cast, a subquery that gives an array would be read as one that gives elements.
    String elements = "(" + of(array) + "::" + types.name(array.type()) + ")";
    if (action.test() instanceof Action.Compare compare) {
      return "(%s%s(%s))"
          .formatted(
              comparing(left, compare.operator()),
              word,
              side(elements, left.type(), compare.operator()));
    }
    return calls.quantified(
        ((Action.Call) action.test()).signature(), of(left), left.type(), word, elements);
  }

  private String subquery(Expr.Subquery inner) {
    List<Expr> value = List.of(inner.value());
    return switch (inner.kind()) {
      case VALUE -> "(" + query.select(inner.rows(), value) + ")";
      case EXISTS -> "(EXISTS (" + query.select(inner.rows(), List.of()) + "))";
      case ARRAY -> types.exactly("ARRAY(" + query.select(inner.rows(), value) + ")", inner.type());
      case ANY -> any(inner.rows(), inner.value());
    };
  }

  /** PostgreSQL can join or hash a comparison's sides only if they stand apart. */
  private String any(Rel rows, Expr test) {
    BitSet own = Reads.outputs(rows);
    List<Expr> parts = test.conjuncts();
    List<Expr.Apply> pairs =
        parts.stream()
            .filter(Expr.Apply.class::isInstance)
            .map(Expr.Apply.class::cast)
            .filter(
                part ->
                    part.action() instanceof Action.Compare && !Reads.of(part.argument(0)).any(own))
            .filter(
                part ->
                    parts.size() == 1
                        || part.action().equals(Action.EQUAL)
                            && part.argument(0).type().folding() == null)
            .toList();
    if (pairs.isEmpty() || pairs.size() != parts.size()) {
      return "(true = ANY (" + query.select(rows, List.of(test)) + "))";
    }
    String left =
        pairs.size() == 1
            ? comparing(
                pairs.get(0).argument(0), ((Action.Compare) pairs.get(0).action()).operator())
            : pairs.stream()
                .map(pair -> operand(pair.argument(0)))
                .collect(Collectors.joining(", ", "(", ") = "));
    return "("
        + left
        + "ANY ("
        + query.select(rows, pairs.stream().map(pair -> pair.argument(1)).toList(), this::operand)
        + "))";
  }
}

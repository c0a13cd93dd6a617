package dev.roamcache.sql.plan;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.predicate.Comparisons;
import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.sql.function.GeneralFunctions;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the predicate that selects the same rows of a table as a condition, or at least those. */
public final class Conditions {
  /** A predicate but for its values, which come with each run. */
  public interface Template {
    Predicate fill(Frame frame);
  }

  private static final Template ANY = frame -> Predicates.TRUE;
  private static final Set<String> LIKES =
      Set.of("~~", "!~~", GeneralFunctions.FOLDED_LIKE, GeneralFunctions.FOLDED_UNLIKE);
  private static final long DAY = 86_400_000_000L;

  private final Compiler compiler;
  private final Rel.Scan scan;

  public Conditions(Compiler compiler, Rel.Scan scan) {
    this.compiler = compiler;
    this.scan = scan;
  }

  /** Null if the condition computes with columns, or reads anything but this table. */
  public @Nullable Template exact(Expr condition) {
    return where(condition, true, true);
  }

  Template wider(Expr condition) {
    return Objects.requireNonNullElse(where(condition, true, false), ANY);
  }

  static Template all(List<Template> parts) {
    return parts.isEmpty()
        ? ANY
        : parts.size() == 1 ? parts.get(0) : frame -> Predicates.and(filled(parts, frame));
  }

  private static List<Predicate> filled(List<Template> parts, Frame frame) {
    return parts.stream().map(part -> part.fill(frame)).toList();
  }

  /** The rows for which the condition is {@code wanted}, and so not NULL. */
  private @Nullable Template where(Expr condition, boolean wanted, boolean exact) {
    if (Compiler.isClosed(condition)) {
      Evaluator value = compiler.compile(condition);
      return frame ->
          Boolean.valueOf(wanted).equals(value.value(frame)) ? Predicates.TRUE : Predicates.FALSE;
    }
    if (!(condition instanceof Expr.Apply apply)) {
      Column column = column(condition);
      return column == null
          ? null
          : frame -> new Predicate.Compare(column.name(), Operator.EQ, wanted ? "t" : "f");
    }
    Action action = apply.action();
    if (action instanceof Action.Compare compare) {
      return compare(
          apply.argument(0),
          wanted ? compare.operator() : compare.operator().negated(),
          apply.argument(1));
    }
    if (action instanceof Action.Call call) {
      return LIKES.contains(call.signature().name())
          ? like(apply, wanted == call.signature().name().contains("!"))
          : null;
    }
    if (action instanceof Action.Quantify quantify) {
      boolean lists =
          quantify.test().equals(new Action.Compare(quantify.all() ? Operator.NE : Operator.EQ));
      return lists ? in(apply, wanted != quantify.all()) : null;
    }
    return action instanceof Action.Basic basic ? basic(basic, apply, wanted, exact) : null;
  }

  private @Nullable Template basic(
      Action.Basic action, Expr.Apply apply, boolean wanted, boolean exact) {
    return switch (action) {
      case NOT -> where(apply.argument(0), !wanted, exact);
      case AND, OR ->
          combine((action == Action.Basic.AND) == wanted, apply.arguments(), wanted, exact);
      case IS_TRUE -> complemented(where(apply.argument(0), true, true), !wanted);
      case IS_NULL -> isNull(apply.argument(0), wanted);
      case IS_DISTINCT -> complemented(same(apply.argument(0), apply.argument(1)), wanted);
      case IN -> in(apply, wanted);
      default -> null;
    };
  }

  private @Nullable Template combine(
      boolean all, List<Expr> conditions, boolean wanted, boolean exact) {
    List<Template> parts = new ArrayList<>();
    for (Expr condition : conditions) {
      Template part = where(condition, wanted, exact);
      if (part == null && (exact || !all)) {
        return null;
      }
      parts.add(part == null ? ANY : part);
    }
    return all ? all(parts) : frame -> Predicates.or(filled(parts, frame));
  }

  private static @Nullable Template complemented(@Nullable Template selected, boolean complement) {
    return selected == null || !complement
        ? selected
        : frame -> Predicates.complement(selected.fill(frame));
  }

  private @Nullable Template isNull(Expr value, boolean wanted) {
    if (value instanceof Expr.Apply not && not.action() == Action.Basic.NOT) {
      return isNull(not.argument(0), wanted);
    }
    Column column = column(value);
    if (column != null) {
      return frame -> new Predicate.IsNull(column.name(), !wanted);
    }
    return Compiler.isClosed(value)
        ? where(Expr.test(Action.Basic.IS_NULL, value), wanted, true)
        : null;
  }

  private @Nullable Template same(Expr left, Expr right) {
    Template equal = compare(left, Operator.EQ, right);
    Template leftNull = isNull(left, true);
    Template rightNull = isNull(right, true);
    return equal == null || leftNull == null || rightNull == null
        ? null
        : frame ->
            Predicates.or(
                equal.fill(frame), Predicates.and(leftNull.fill(frame), rightNull.fill(frame)));
  }

  /** The column that a value is, under any casts that PostgreSQL added. */
  private @Nullable Column column(Expr value) {
    if (value instanceof Expr.Apply apply && apply.action() instanceof Action.Cast cast) {
      Expr inside = cast.use() == Coercions.Use.IMPLICIT ? apply.argument(0).bare() : value.bare();
      return inside instanceof Expr.Slot ? column(inside) : null;
    }
    int place = scan.slots().indexOf(value);
    return place < 0 ? null : scan.table().table().columns().get(place);
  }

  private @Nullable Template like(Expr.Apply apply, boolean negated) {
    Column column = column(apply.argument(0));
    if (column == null
        || !isExact(column, apply.argument(0).type())
        || !Compiler.isClosed(apply.argument(1))) {
      return null;
    }
    Evaluator pattern = compiler.compile(apply.argument(1));
    return frame ->
        pattern.value(frame) instanceof String text
            ? Comparisons.like(column, text, negated)
            : Predicates.FALSE;
  }

  /** A comparison in a type that rounds the column, pads it or orders it otherwise has no leaf. */
  private static boolean isExact(Column column, Type compared) {
    Kind own = column.type().kind();
    Kind shared = compared.kind();
    boolean same =
        own.isNumber()
            ? own.isFloat() || !shared.isFloat()
            : own == shared || (own.hasDate() && shared.hasDate());
    return same
        && own.isOrdered()
        && compared.folding() == column.type().folding()
        && (compared.collation() == null || compared.collation().name().equals("C"));
  }

  private @Nullable Template compare(Expr left, Operator operator, Expr right) {
    Column column = column(left);
    if (column == null) {
      return column(right) == null ? null : compare(right, operator.mirrored(), left);
    }
    Column other = column(right);
    if (other != null) {
      return columns(column, operator, other, left.type());
    }
    if (!Compiler.isClosed(right) || !isExact(column, left.type())) {
      return null;
    }
    Evaluator value = compiler.compile(right);
    Form form = operands(right.type());
    return frame -> leaf(column, operator, value.value(frame), right.type(), form);
  }

  private static Form operands(Type type) {
    return Form.of(type.is(Base.FLOAT4) ? Type.FLOAT8 : type);
  }

  private static @Nullable Template columns(
      Column left, Operator operator, Column right, Type compared) {
    if (!compared.kind().isOrdered()
        || compared.collation() != null
        || !left.type().kind().isOrdered()
        || !right.type().kind().isOrdered()) {
      return null;
    }
    DataType common = Casts.common(left.type(), right.type());
    Predicate leaf = Comparisons.columns(left, operator, right);
    return common.kind() == compared.kind() && common.folding() == compared.folding()
        ? frame -> leaf
        : null;
  }

  private static Predicate leaf(
      Column column, Operator operator, @Nullable Object value, Type type, Form form) {
    if (value == null) {
      return Predicates.FALSE;
    }
    if (value instanceof Long whole
        && type.base().isInteger()
        && column.type().kind().isInteger()) {
      return new Predicate.Compare(column.name(), operator, whole.toString());
    }
    if (column.type().kind() != Kind.DATE
        || !(value instanceof Long micros)
        || type.is(Base.DATE)
        || micros % DAY == 0
        || micros == Long.MIN_VALUE
        || micros == Long.MAX_VALUE) {
      return Comparisons.compare(column, operator, form.format(value));
    }
    // A time within a day equals no date, and lies between that day's and the next's.
    if (operator == Operator.EQ || operator == Operator.NE) {
      return operator == Operator.EQ ? Predicates.FALSE : new Predicate.IsNull(column.name(), true);
    }
    return Comparisons.compare(
        column, operator.holds(1) ? Operator.GT : Operator.LE, form.format(value));
  }

  /** IN, or ANY and ALL on an array. */
  private @Nullable Template in(Expr.Apply apply, boolean wanted) {
    Column column = column(apply.argument(0));
    List<Expr> listed = apply.arguments().subList(1, apply.arguments().size());
    Type type = apply.argument(0).type();
    if (column == null || !isExact(column, type) || !listed.stream().allMatch(Compiler::isClosed)) {
      return null;
    }
    List<Evaluator> items = compiler.compile(listed, Facts.NONE);
    boolean array = apply.action() instanceof Action.Quantify;
    return frame -> {
      List<@Nullable Object> values = Arrays.asList(Evaluator.values(items, frame));
      return array && values.get(0) == null
          ? Predicates.FALSE
          : listing(
              column,
              array ? ((SqlArray) Objects.requireNonNull(values.get(0))).items() : values,
              type,
              wanted);
    };
  }

  private static Predicate listing(
      Column column, List<@Nullable Object> values, Type type, boolean wanted) {
    if (values.isEmpty() || (!wanted && values.stream().anyMatch(Objects::isNull))) {
      return values.isEmpty() && !wanted ? Predicates.TRUE : Predicates.FALSE;
    }
    if (values.size() > Limits.IN_LIST) {
      throw ErrorCode.LIMIT.because(
          "a column is compared with more than " + Limits.IN_LIST + " listed values");
    }
    Form form = operands(type);
    List<String> operands = new ArrayList<>();
    for (Object value : values) {
      if (leaf(column, Operator.EQ, value, type, form) instanceof Predicate.Compare test) {
        operands.add(test.value());
      }
    }
    return Comparisons.in(column, operands, !wanted);
  }
}

package dev.roamcache.sql.wire;

import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Op;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the wire's form of a value that SET assigns. The master then works it out itself, so that
 * {@code n = n + 1} commutes, and other devices can be sent the statement in place of its rows.
 */
public final class Portable {
  /** An expression but for its constants, which come with each row. */
  public interface Template {
    Expression fill(Frame frame);
  }

  private record Part(Expression sample, Template template) {}

  private static final Map<String, Op> CALLS =
      Map.of(
          "+",
          Op.ADD,
          "-",
          Op.SUBTRACT,
          "*",
          Op.MULTIPLY,
          "/",
          Op.DIVIDE,
          "%",
          Op.MODULO,
          "||",
          Op.CONCAT,
          "~~",
          Op.LIKE,
          "abs",
          Op.ABS,
          "length",
          Op.LENGTH,
          "round",
          Op.ROUND);
  private static final Set<Op> LAZY = Set.of(Op.CASE, Op.COALESCE, Op.AND, Op.OR);

  private final Rel.Scan target;
  private final BitSet own;
  private final Function<Expr, Evaluator> compiler;

  public Portable(Rel.Scan target, Function<Expr, Evaluator> compiler) {
    this.target = target;
    this.compiler = compiler;
    own = Reads.outputs(target);
  }

  /** The value of a column as the device works it out. */
  public static Template constant(Evaluator value, Type type, DataType wire) {
    Form form = Form.of(type);
    return frame -> {
      Object result = value.value(frame);
      return new Expression.Constant(wire, result == null ? null : form.format(result));
    };
  }

  /** Null unless the value reads the row, and only in ways that the wire has. */
  public @Nullable Template of(Expr value, Column column) {
    Expr uncast =
        value instanceof Expr.Apply apply
                && apply.action().equals(new Action.Cast(Coercions.Use.ASSIGNMENT))
            ? apply.argument(0)
            : value;
    try {
      Part part = Reads.of(uncast).any(own) ? part(uncast, false) : null;
      return part != null && Casts.isAssignable(part.sample().type().kind(), column.type().kind())
          ? part.template()
          : null;
    } catch (Failure beyondTheWire) {
      return null;
    }
  }

  /**
   * {@code lazy} if the master may never work this part out, so that the device must not fail on
   * it.
   */
  private @Nullable Part part(Expr value, boolean lazy) {
    if (value.type().collation() != null) {
      return null;
    }
    if (!Reads.of(value).any(own)) {
      DataType type = value.type().dataType().unsized();
      return lazy && !(value.bare() instanceof Expr.Slot) && !Reads.of(value).closed()
          ? null
          : new Part(
              new Expression.Constant(type, null),
              constant(compiler.apply(value), value.type(), type));
    }
    if (value instanceof Expr.Slot slot) {
      Column column = target.table().table().columns().get(target.slots().indexOf(slot));
      Expression field = new Expression.Field(0, column.name(), column.type());
      return new Part(field, frame -> field);
    }
    if (!(value instanceof Expr.Apply apply)) {
      return null;
    }
    if (apply.action().equals(new Action.Cast(Coercions.Use.IMPLICIT))) {
      return part(apply.argument(0), lazy);
    }
    Op op = op(apply);
    List<Part> parts = new ArrayList<>();
    for (Expr argument : apply.arguments()) {
      Part part = op == null ? null : part(argument, lazy || LAZY.contains(op));
      if (part == null) {
        return null;
      }
      parts.add(part);
    }
    return op == null ? null : call(op, parts, apply.type());
  }

  private static @Nullable Part call(Op op, List<Part> parts, Type type) {
    List<Expression> samples = parts.stream().map(Part::sample).toList();
    Expression.Call sample =
        op == Op.CAST ? Typing.cast(samples.get(0), type.dataType()) : Typing.call(op, samples);
    return sample.type().kind() != type.kind() || !type.kind().isOrdered()
        ? null
        : new Part(
            sample,
            frame ->
                new Expression.Call(
                    op,
                    parts.stream().map(part -> part.template().fill(frame)).toList(),
                    sample.type()));
  }

  private static @Nullable Op op(Expr.Apply apply) {
    Action action = apply.action();
    if (action instanceof Action.Compare compare) {
      return Op.valueOf(compare.operator().name());
    }
    if (action instanceof Action.Call call) {
      return CALLS.get(call.signature().name());
    }
    if (action instanceof Action.Cast) {
      Type to = apply.type();
      boolean plain =
          (to.size() == 0 || to.is(Base.NUMERIC)) && !to.is(Base.BPCHAR) && !to.is(Base.ENUM);
      return plain && apply.argument(0).type().kind().isOrdered() ? Op.CAST : null;
    }
    return action instanceof Action.Basic basic
        ? Stream.of(Op.values())
            .filter(op -> op.name().equals(basic.name()))
            .findFirst()
            .orElse(null)
        : null;
  }
}

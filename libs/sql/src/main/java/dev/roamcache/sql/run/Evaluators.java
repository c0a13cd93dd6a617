package dev.roamcache.sql.run;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What each kind of expression does with its arguments, three-valued logic included. */
public final class Evaluators {
  private Evaluators() {}

  /** A test or a function of two values that are not NULL. */
  private interface Binary {
    @Nullable Object apply(Object left, Object right, Frame frame);
  }

  public static Evaluator of(Expr.Apply apply, List<Evaluator> parts) {
    Action action = apply.action();
    if (action instanceof Action.Basic basic) {
      return basic(basic, apply, parts);
    }
    if (action instanceof Action.Call call) {
      Body.Scalar body = (Body.Scalar) call.signature().body();
      return call(apply, parts, body::apply, null);
    }
    Evaluator first = parts.get(0);
    if (action instanceof Action.Cast cast) {
      Type from = apply.argument(0).type();
      UnaryOperator<Object> converter = Coercions.converter(from, apply.type(), cast.use());
      return Coercions.keepsValues(from, apply.type()) ? first : unary(first, converter::apply);
    }
    if (action instanceof Action.Part part) {
      return unary(first, row -> ((List<?>) row).get(part.index()));
    }
    if (action instanceof Action.Quantify quantify) {
      List<Type> types = List.of(apply.argument(0).type(), apply.argument(1).type().element());
      return quantified(binary(quantify.test(), types), quantify.all(), first, parts.get(1));
    }
    Binary test = binary(action, List.of(apply.argument(0).type()));
    Evaluator second = parts.get(1);
    return frame -> {
      Object left = first.value(frame);
      Object right = second.value(frame);
      return left == null || right == null ? null : test.apply(left, right, frame);
    };
  }

  /** The rows of a function in FROM, where one that gives a value gives one row. */
  public static Function<Frame, Iterator<?>> rows(Expr.Apply apply, List<Evaluator> parts) {
    if (((Action.Call) apply.action()).signature().body() instanceof Body.Rows body) {
      Evaluator rows = call(apply, parts, body::apply, Collections.emptyIterator());
      return frame -> (Iterator<?>) Objects.requireNonNull(rows.value(frame));
    }
    Evaluator value = of(apply, parts);
    return frame -> Collections.singleton(value.value(frame)).iterator();
  }

  private static Evaluator call(
      Expr.Apply apply, List<Evaluator> parts, Body.Scalar body, @Nullable Object forNull) {
    Arguments.Site site =
        new Arguments.Site(apply.arguments().stream().map(Expr::type).toList(), apply.type());
    boolean strict = ((Action.Call) apply.action()).signature().strict();
    Evaluator[] arguments = parts.toArray(new Evaluator[0]);
    return frame -> {
      @Nullable Object[] values = new Object[arguments.length];
      boolean anyNull = false;
      for (int i = 0; i < values.length; i++) {
        values[i] = arguments[i].value(frame);
        anyNull |= values[i] == null;
      }
      if (strict && anyNull) {
        return forNull;
      }
      Object result = body.apply(new Arguments(site, frame, values));
      frame.work(result instanceof String text ? 1 + text.length() / 64 : 1);
      return result;
    };
  }

  private static Evaluator unary(Evaluator argument, Function<Object, @Nullable Object> function) {
    return frame -> {
      Object value = argument.value(frame);
      return value == null ? null : function.apply(value);
    };
  }

  private static Binary binary(Action action, List<Type> types) {
    if (action instanceof Action.Compare compare) {
      Form form = Form.of(types.get(0));
      Operator operator = compare.operator();
      return (left, right, frame) -> operator.holds(form.compare(left, right));
    }
    Arguments.Site site = new Arguments.Site(types, Type.BOOL);
    Body.Scalar body = (Body.Scalar) ((Action.Call) action).signature().body();
    return (left, right, frame) ->
        body.apply(new Arguments(site, frame, new Object[] {left, right}));
  }

  private static Evaluator quantified(
      Binary test, boolean all, Evaluator subject, Evaluator array) {
    return frame -> {
      Object left = subject.value(frame);
      if (!(array.value(frame) instanceof SqlArray items)) {
        return null;
      }
      boolean unknown = false;
      for (Object item : items.items()) {
        frame.work(1);
        Object result = left == null || item == null ? null : test.apply(left, item, frame);
        if (result != null && (Boolean) result != all) {
          return result;
        }
        unknown |= result == null;
      }
      return unknown ? null : (Object) all;
    };
  }

  private static Evaluator basic(Action.Basic action, Expr.Apply apply, List<Evaluator> parts) {
    if (action == Action.Basic.ROW) {
      return frame -> Arrays.asList(Evaluator.values(parts, frame));
    }
    Evaluator first = parts.get(0);
    Form form = Form.of(apply.argument(0).type());
    return switch (action) {
      case AND, OR -> decided(action == Action.Basic.OR, parts.toArray(new Evaluator[0]));
      case NOT -> unary(first, value -> !(Boolean) value);
      case IS_NULL -> frame -> first.value(frame) == null;
      case IS_TRUE -> first::holds;
      case IS_DISTINCT -> frame -> isDistinct(form, first.value(frame), parts.get(1).value(frame));
      case IN -> in(first, form, frame -> members(parts.subList(1, parts.size()), form, frame));
      case CASE -> frame -> chosen(parts, 0, test -> test.holds(frame)).value(frame);
      case SWITCH ->
          frame -> {
            Object subject = first.value(frame);
            return chosen(
                    parts,
                    1,
                    test -> subject != null && !isDistinct(form, subject, test.value(frame)))
                .value(frame);
          };
      case COALESCE -> frame -> firstPresent(parts, frame);
      default -> frame -> extreme(parts, form, action == Action.Basic.GREATEST ? 1 : -1, frame);
    };
  }

  /** OR if {@code decisive} is true, else AND. */
  private static Evaluator decided(Boolean decisive, Evaluator[] parts) {
    return frame -> {
      boolean unknown = false;
      frame.work(parts.length);
      for (Evaluator part : parts) {
        Object value = part.value(frame);
        if (decisive.equals(value)) {
          return decisive;
        }
        unknown |= value == null;
      }
      return unknown ? null : (Object) !decisive;
    };
  }

  private static boolean isDistinct(Form form, @Nullable Object a, @Nullable Object b) {
    return a == null || b == null ? (a == null) != (b == null) : form.compare(a, b) != 0;
  }

  /** The keys of an IN list's values, with null among them if one is NULL. */
  public static Set<@Nullable Object> members(List<Evaluator> items, Form form, Frame frame) {
    Set<@Nullable Object> members = new HashSet<>();
    frame.work(items.size());
    for (Evaluator item : items) {
      Object value = item.value(frame);
      members.add(value == null ? null : form.key(value));
    }
    return members;
  }

  /** IN, on a list whose evaluator gives its {@link #members}. */
  public static Evaluator in(Evaluator subject, Form form, Evaluator list) {
    return frame -> {
      Object value = subject.value(frame);
      Set<?> members = (Set<?>) Objects.requireNonNull(list.value(frame));
      if (value != null && members.contains(form.key(value))) {
        return true;
      }
      return value == null || members.contains(null) ? null : Boolean.FALSE;
    };
  }

  private static Evaluator chosen(
      List<Evaluator> parts, int first, java.util.function.Predicate<Evaluator> test) {
    int at = first;
    while (at < parts.size() - 1 && !test.test(parts.get(at))) {
      at += 2;
    }
    return parts.get(Math.min(at + 1, parts.size() - 1));
  }

  private static @Nullable Object firstPresent(List<Evaluator> parts, Frame frame) {
    for (Evaluator part : parts) {
      Object value = part.value(frame);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  private static @Nullable Object extreme(List<Evaluator> parts, Form form, int sign, Frame frame) {
    Object best = null;
    for (Evaluator part : parts) {
      Object value = part.value(frame);
      if (value != null && (best == null || Integer.signum(form.compare(value, best)) == sign)) {
        best = value;
      }
    }
    return best;
  }
}

package dev.roamcache.sql.evaluator;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.PredicateCheck;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.StandIns;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Clash;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Op;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.wire.Typing;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks an operation that came from outside against the table as it is now. It may have been made
 * before a migration, so a constant of another type is read again in the one that it now meets.
 */
public final class OperationCheck {
  private OperationCheck() {}

  /**
   * The same operation with every name, value and type verified. Fails, naming the cause, if it is
   * not valid.
   */
  public static Operation checked(Operation operation, Table table) {
    if (operation instanceof Operation.Insert insert) {
      return new Operation.Insert(
          table.id(),
          insert.rows().stream().map(row -> checked(row, table)).toList(),
          checked(insert.unless(), table));
    }
    Predicate where = PredicateCheck.checked(((Operation.Selecting) operation).where(), table);
    if (operation instanceof Operation.Read read) {
      read.columns().forEach(table::column);
      return new Operation.Read(table.id(), where, read.columns());
    }
    if (operation instanceof Operation.Update update) {
      if (Columns.of(update.set().stream().map(Assignment::column).toList()).names().isEmpty()) {
        throw ErrorCode.INVALID.because("an update sets no column");
      }
      return new Operation.Update(
          table.id(), update.set().stream().map(each -> checked(each, table)).toList(), where);
    }
    return new Operation.Delete(table.id(), where);
  }

  private static @Nullable Clash checked(@Nullable Clash clash, Table table) {
    return clash == null
        ? null
        : new Clash(
            clash.columns().stream().map(name -> table.column(name).name()).distinct().toList());
  }

  private static Assignment checked(Assignment assignment, Table table) {
    Column column = table.column(assignment.column());
    Expression value;
    try {
      value = storable(checked(assignment.value(), table, 0), column.type());
    } catch (Failure e) {
      throw e.code().because("column " + column.name() + ": " + e.getMessage(), e);
    }
    return Assignments.checked(column, value);
  }

  private static Row checked(Row row, Table table) {
    List<@Nullable String> values = new ArrayList<>();
    for (String name : row.columns().names()) {
      Column column = table.column(name);
      String input = row.get(name);
      Assignments.checked(column, new Expression.Constant(column.type(), null));
      values.add(input == null || isTemporary(column, input) ? input : checked(input, column));
    }
    return Row.of(row.columns(), values);
  }

  private static String checked(String input, Column column) {
    try {
      return Casts.reread(input, column.type());
    } catch (Failure e) {
      throw e.code().because("column " + column.name() + ": " + e.getMessage(), e);
    }
  }

  /** A temporary key never reaches its column, so it need not fit the column's length. */
  private static boolean isTemporary(Column column, String value) {
    Kind kind = column.type().kind();
    return column.assigned() && !kind.isInteger() && StandIns.mayBe(kind, value);
  }

  /** The value, with the constants that it may come to in a type that the column takes. */
  private static Expression storable(Expression value, DataType type) {
    if (Casts.isAssignable(value.type().kind(), type.kind())) {
      return value;
    }
    if (!(value instanceof Expression.Call call)
        || (call.op() != Op.CASE && call.op() != Op.COALESCE)) {
      return retyped(value, type);
    }
    List<Expression> arguments = new ArrayList<>(call.arguments());
    meeting(call.op(), arguments.size())
        .forEach(i -> arguments.set(i, storable(arguments.get(i), type)));
    return Typing.call(call.op(), arguments);
  }

  /** A call's arguments, with each constant in a type that goes with the column that it meets. */
  private static List<Expression> alike(Op op, List<Expression> arguments) {
    List<Integer> places = meeting(op, arguments.size());
    List<Expression> alike = new ArrayList<>(arguments);
    places.stream()
        .map(arguments::get)
        .filter(argument -> !(argument instanceof Expression.Constant))
        .findFirst()
        .ifPresent(
            model ->
                places.stream()
                    .filter(i -> !combine(alike.get(i).type(), model.type()))
                    .forEach(i -> alike.set(i, retyped(alike.get(i), model.type()))));
    return alike;
  }

  /** The places of the arguments that must have a type in common. */
  private static List<Integer> meeting(Op op, int count) {
    boolean all = op.isComparison() || op == Op.IN || op == Op.COALESCE;
    return IntStream.range(0, count)
        .filter(i -> all || (op == Op.CASE && (i % 2 == 1 || i == count - 1)))
        .boxed()
        .toList();
  }

  private static boolean combine(DataType a, DataType b) {
    try {
      Casts.common(a, b);
      return true;
    } catch (Failure unlike) {
      return false;
    }
  }

  private static Expression retyped(Expression value, DataType type) {
    if (!(value instanceof Expression.Constant constant)) {
      return value;
    }
    DataType plain = type.unsized();
    return new Expression.Constant(
        plain, constant.value() == null ? null : Casts.reread(constant.value(), plain));
  }

  private static Expression checked(Expression expression, Table table, int depth) {
    if (depth > 2 * Limits.PREDICATE_DEPTH) {
      throw ErrorCode.LIMIT.because("an expression nests too deeply");
    }
    if (expression instanceof Expression.Field field) {
      return new Expression.Field(0, field.column(), table.column(field.column()).type());
    }
    if (expression instanceof Expression.Constant constant) {
      DataType type = constant.type().unsized();
      return new Expression.Constant(
          type, constant.value() == null ? null : Input.read(type, constant.value()));
    }
    Expression.Call call = (Expression.Call) expression;
    List<Expression> arguments =
        call.arguments().stream().map(argument -> checked(argument, table, depth + 1)).toList();
    if (call.op() != Op.CAST) {
      return Typing.call(call.op(), alike(call.op(), arguments));
    }
    if (arguments.size() != 1
        || call.type().size() > 1000
        || Math.abs((long) call.type().scale()) > 1000) {
      throw ErrorCode.INVALID.because("a cast is malformed");
    }
    return Typing.cast(arguments.get(0), call.type());
  }
}

package dev.roamcache.model.write;

import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.expression.Expression;
import dev.roamcache.model.expression.Op;
import dev.roamcache.model.expression.Typing;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.predicate.PredicateCheck;
import dev.roamcache.model.schema.Column;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Columns;
import dev.roamcache.model.value.DataType;
import dev.roamcache.model.value.Input;
import dev.roamcache.model.value.Kind;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks an operation that came from outside against the table as it is now. */
public final class OperationCheck {
  private OperationCheck() {}

  /**
   * The same operation with every name, value and type verified. Fails, naming the cause, if it is
   * not valid.
   */
  public static Operation checked(Operation operation, Table table) {
    if (operation instanceof Operation.Insert insert) {
      return new Operation.Insert(
          table.id(), insert.rows().stream().map(row -> checked(row, table)).toList());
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
          table.id(),
          update.set().stream()
              .map(
                  each ->
                      Assignments.checked(
                          table.column(each.column()), checked(each.value(), table, 0)))
              .toList(),
          where);
    }
    return new Operation.Delete(table.id(), where);
  }

  private static Row checked(Row row, Table table) {
    List<@Nullable String> values = new ArrayList<>();
    for (String name : row.columns().names()) {
      Column column = table.column(name);
      String input = row.get(name);
      Assignments.checked(column, new Expression.Constant(column.type(), input));
      values.add(
          Assignments.value(
              column, new Expression.Constant(DataType.of(Kind.TEXT), input), part -> null));
    }
    return Row.of(row.columns(), values);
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
      return Typing.call(call.op(), arguments);
    }
    if (arguments.size() != 1
        || call.type().size() > 1000
        || Math.abs((long) call.type().scale()) > 1000) {
      throw ErrorCode.INVALID.because("a cast is malformed");
    }
    return Typing.cast(arguments.get(0), call.type());
  }
}

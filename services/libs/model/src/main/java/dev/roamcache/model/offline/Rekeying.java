package dev.roamcache.model.offline;

import dev.roamcache.model.expression.Expression;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.predicate.Predicates;
import dev.roamcache.model.schema.Column;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.DataType;
import dev.roamcache.model.value.Kind;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.write.Assignment;
import dev.roamcache.model.write.Operation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Puts the keys that the master generated in place of a device's temporary ones.
 *
 * <p>A device draws temporary keys from a random, far negative range, so they are found by value in
 * any integer column, whether or not a foreign key is declared.
 */
public final class Rekeying {
  private Rekeying() {}

  /** Every value of a step that could be a temporary key. */
  public static Set<String> candidates(Step step, Table table) {
    Set<String> found = new HashSet<>();
    rewrite(
        step,
        table,
        value -> {
          if (value.startsWith("-")) {
            found.add(value);
          }
          return value;
        });
    return found;
  }

  /** The predicate with each temporary key replaced as {@code change} says. */
  public static Predicate rewrite(Predicate where, Table table, UnaryOperator<String> change) {
    return Predicates.map(
        where,
        leaf -> {
          if (!isInteger(table, leaf.column())) {
            return leaf;
          }
          if (leaf instanceof Predicate.Compare test) {
            return new Predicate.Compare(test.column(), test.op(), change.apply(test.value()));
          }
          return leaf instanceof Predicate.In test
              ? new Predicate.In(
                  test.column(), test.values().stream().map(change).toList(), test.negated())
              : leaf;
        });
  }

  /** The step with each temporary key replaced as {@code change} says. */
  public static Step rewrite(Step step, Table table, UnaryOperator<String> change) {
    Operation operation = step.operation();
    String id = operation.table();
    if (operation instanceof Operation.Insert insert) {
      operation =
          new Operation.Insert(
              id, insert.rows().stream().map(row -> rewrite(row, table, change)).toList());
    } else if (operation instanceof Operation.Update update) {
      List<Assignment> set =
          update.set().stream()
              .map(
                  each ->
                      new Assignment(
                          each.column(),
                          isInteger(table, each.column())
                              ? rewrite(each.value(), change)
                              : each.value()))
              .toList();
      operation = new Operation.Update(id, set, rewrite(update.where(), table, change));
    } else if (operation instanceof Operation.Read read) {
      operation = new Operation.Read(id, rewrite(read.where(), table, change), read.columns());
    } else {
      operation =
          new Operation.Delete(id, rewrite(((Operation.Delete) operation).where(), table, change));
    }
    return new Step(
        operation, step.seen().stream().map(row -> rewrite(row, table, change)).toList());
  }

  /** The row with each temporary key replaced as {@code change} says. */
  public static Row rewrite(Row row, Table table, UnaryOperator<String> change) {
    List<@Nullable String> values = new ArrayList<>();
    for (String column : row.columns().names()) {
      String value = row.get(column);
      values.add(
          value != null && value.startsWith("-") && isInteger(table, column)
              ? change.apply(value)
              : value);
    }
    return Row.of(row.columns(), values);
  }

  private static Expression rewrite(Expression value, UnaryOperator<String> change) {
    if (value instanceof Expression.Constant constant
        && constant.value() != null
        && constant.type().kind().isInteger()) {
      String replaced = change.apply(constant.value());
      return replaced.equals(constant.value())
          ? value
          : new Expression.Constant(DataType.of(Kind.BIGINT), replaced);
    }
    return value instanceof Expression.Call call
        ? new Expression.Call(
            call.op(),
            call.arguments().stream().map(argument -> rewrite(argument, change)).toList(),
            call.type())
        : value;
  }

  private static boolean isInteger(Table table, String name) {
    Column column = table.find(name);
    return column != null && column.type().kind().isInteger();
  }
}

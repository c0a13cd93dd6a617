package dev.roamcache.protocol.offline;

import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.StandIns;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Operation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Puts the keys that the master generated in place of a device's temporary ones. They are {@link
 * StandIns}, so they are found by value in any column, whether or not a foreign key is declared.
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
          found.add(value);
          return value;
        });
    return found;
  }

  /** The predicate with each temporary key replaced as {@code change} says. */
  public static Predicate rewrite(Predicate where, Table table, UnaryOperator<String> change) {
    return Predicates.map(
        where,
        leaf -> {
          Column column = table.find(leaf.column());
          if (leaf instanceof Predicate.Compare test) {
            return new Predicate.Compare(
                test.column(), test.op(), rewrite(test.value(), column, change));
          }
          return leaf instanceof Predicate.In test
              ? new Predicate.In(
                  test.column(),
                  test.values().stream().map(value -> rewrite(value, column, change)).toList(),
                  test.negated())
              : leaf;
        });
  }

  /** The step with each temporary key replaced as {@code change} says. */
  public static Step rewrite(Step step, Table table, UnaryOperator<String> change) {
    Operation operation = step.operation();
    String id = operation.table();
    if (operation instanceof Operation.Insert insert) {
      operation =
          insert.with(insert.rows().stream().map(row -> rewrite(row, table, change)).toList());
    } else if (operation instanceof Operation.Update update) {
      List<Assignment> set =
          update.set().stream()
              .map(
                  each ->
                      new Assignment(
                          each.column(), rewrite(each.value(), table.find(each.column()), change)))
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
      values.add(value == null ? null : rewrite(value, table.find(column), change));
    }
    return Row.of(row.columns(), values);
  }

  private static Expression rewrite(
      Expression value, @Nullable Column column, UnaryOperator<String> change) {
    if (value instanceof Expression.Constant constant && constant.value() != null) {
      String replaced = rewrite(constant.value(), column, change);
      return replaced.equals(constant.value())
          ? value
          : new Expression.Constant(
              constant.type().kind().isInteger() ? DataType.of(Kind.BIGINT) : constant.type(),
              replaced);
    }
    return value instanceof Expression.Call call
        ? new Expression.Call(
            call.op(),
            call.arguments().stream().map(argument -> rewrite(argument, column, change)).toList(),
            call.type())
        : value;
  }

  private static String rewrite(
      String value, @Nullable Column column, UnaryOperator<String> change) {
    if (column == null || !StandIns.mayBe(column.type().kind(), value)) {
      return value;
    }
    String bare = DataType.unpadded(value);
    String replaced = change.apply(bare);
    return replaced.equals(bare) ? value : replaced;
  }
}

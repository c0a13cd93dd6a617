package dev.roamcache.sql.evaluator;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.sql.binder.WireValue;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates SET as the master does. Devices and the client index share this, so that they agree.
 */
public final class Assignments {
  private static final int MOST_KEPT = 256;
  private static final int LARGEST_KEPT = 4096;

  /** A statement's SET is worked out for row after row, each time from its wire form. */
  private static final Map<Expression, WireValue> KEPT = new ConcurrentHashMap<>();

  private Assignments() {}

  /** The assigned columns' new values for a row, which must have every column that they read. */
  public static Row patch(List<Assignment> set, Table table, Row row) {
    Map<String, @Nullable String> patch = new LinkedHashMap<>();
    for (Assignment assignment : set) {
      patch.put(
          assignment.column(), value(table.column(assignment.column()), assignment.value(), row));
    }
    return Row.of(patch);
  }

  /** Those of the assignments that can be worked out from what a row holds. */
  public static List<Assignment> workable(List<Assignment> set, Row row) {
    return set.stream().filter(each -> row.columns().containsAll(each.sources())).toList();
  }

  /** A value as the column would store it. */
  private static @Nullable String value(Column column, Expression value, Row row) {
    try {
      String text =
          value instanceof Expression.Constant constant
              ? constant.value()
              : value instanceof Expression.Field field
                  ? row.get(field.column())
                  : compiled(value).of(row);
      return text == null || value.type().equals(column.type())
          ? text
          : Casts.convert(value.type(), text, column.type());
    } catch (Failure e) {
      throw e.code().because("column " + column.name() + ": " + e.getMessage(), e);
    }
  }

  private static WireValue compiled(Expression value) {
    if (KEPT.size() >= MOST_KEPT) {
      KEPT.clear();
    }
    long[] size = {0};
    value.forEach(
        part ->
            size[0] +=
                part instanceof Expression.Constant constant
                    ? 16 + String.valueOf(constant.value()).length()
                    : 16);
    return size[0] > LARGEST_KEPT
        ? new WireValue(value)
        : KEPT.computeIfAbsent(value, WireValue::new);
  }

  /** The assignment, if the column can take the value. */
  public static Assignment checked(Column column, Expression value) {
    if (column.fill() == Column.Fill.COMPUTED) {
      throw ErrorCode.INVALID.because(
          "column " + column.name() + " is generated and cannot be written");
    }
    if (!Casts.isAssignable(value.type().kind(), column.type().kind())) {
      throw ErrorCode.INVALID.because(
          "column "
              + column.name()
              + " is "
              + column.type().kind().sqlName()
              + ", but the value is "
              + value.type().kind().sqlName());
    }
    value.forEach(
        part -> {
          if (part instanceof Expression.Call call && call.op().isAggregate()) {
            throw ErrorCode.INVALID.because(
                "an aggregate cannot be assigned to column " + column.name());
          }
        });
    if (value instanceof Expression.Constant) {
      value(column, value, Row.of(Map.of()));
    }
    return new Assignment(column.name(), value);
  }

  /** The columns that a SET reads. */
  public static Set<String> sources(List<Assignment> set) {
    Set<String> columns = new LinkedHashSet<>();
    set.forEach(assignment -> columns.addAll(assignment.sources()));
    return columns;
  }
}

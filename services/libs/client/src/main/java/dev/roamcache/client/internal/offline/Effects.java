package dev.roamcache.client.internal.offline;

import dev.roamcache.model.offline.Policy;
import dev.roamcache.model.offline.Step;
import dev.roamcache.model.schema.Column;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Numbers;
import dev.roamcache.model.value.Row;
import dev.roamcache.model.value.RowKey;
import dev.roamcache.model.write.Assignment;
import dev.roamcache.model.write.Assignments;
import dev.roamcache.model.write.Operation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one transaction does to rows, worked out from its steps. */
public final class Effects {
  private final Map<String, Map<RowKey, Effect>> tables = new HashMap<>(2);

  public @Nullable Effect get(String table, RowKey key) {
    return tables.getOrDefault(table, Map.of()).get(key);
  }

  public Set<RowKey> keys(String table) {
    return tables.getOrDefault(table, Map.of()).keySet();
  }

  Map<String, Map<RowKey, Effect>> tables() {
    return tables;
  }

  /** The effects of a step. Fails if a value cannot be worked out or stored. */
  static Effects of(Step step, Table table, Policy policy) {
    Effects effects = new Effects();
    Operation operation = step.operation();
    if (operation instanceof Operation.Insert insert) {
      insert
          .rows()
          .forEach(
              row ->
                  effects.add(
                      table, new Effect(Effect.Type.INSERTED, withDefaults(row, table), Map.of())));
    } else if (operation instanceof Operation.Delete) {
      step.seen().forEach(row -> effects.add(table, deletion(row, table)));
    } else if (operation instanceof Operation.Update update) {
      effects.update(update, step.seen(), table, policy);
    }
    return effects;
  }

  void addAll(Effects later) {
    later.tables.forEach((table, rows) -> rows.forEach((key, effect) -> add(table, key, effect)));
  }

  private void update(Operation.Update update, List<Row> seen, Table table, Policy policy) {
    boolean commuting = policy == Policy.SEMANTIC || policy == Policy.OVERWRITE;
    Set<String> stepped =
        update.set().stream()
            .filter(assignment -> commuting && assignment.commutes())
            .map(Assignment::column)
            .collect(Collectors.toUnmodifiableSet());
    List<Row> moved = new ArrayList<>();
    for (Row row : seen) {
      Row patch = Assignments.patch(update.set(), table, row);
      RowKey key = table.keyOf(row);
      if (key.equals(table.keyOf(row.with(patch)))) {
        add(table.id(), key, new Effect(Effect.Type.UPDATED, patch, steps(stepped, row, patch)));
      } else {
        add(table, deletion(row, table));
        moved.add(row.with(patch));
      }
    }
    moved.forEach(row -> add(table, new Effect(Effect.Type.MOVED, row, Map.of())));
  }

  private void add(Table table, Effect effect) {
    add(table.id(), table.keyOf(effect.values()), effect);
  }

  private void add(String table, RowKey key, Effect effect) {
    tables.computeIfAbsent(table, id -> new HashMap<>(2)).merge(key, effect, Effect::combined);
  }

  private static Map<String, BigDecimal> steps(Set<String> columns, Row before, Row after) {
    return columns.stream()
        .collect(
            Collectors.toUnmodifiableMap(
                column -> column,
                column -> number(after.get(column)).subtract(number(before.get(column)))));
  }

  private static BigDecimal number(@Nullable String value) {
    return value == null || !Numbers.isFinite(value) ? BigDecimal.ZERO : new BigDecimal(value);
  }

  private static Effect deletion(Row row, Table table) {
    return new Effect(Effect.Type.DELETED, row.only(table.key()), Map.of());
  }

  private static Row withDefaults(Row row, Table table) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    for (Column column : table.columns()) {
      if (row.has(column.name()) || column.fill() == Column.Fill.CONSTANT) {
        values.put(
            column.name(), row.has(column.name()) ? row.get(column.name()) : column.constant());
      }
    }
    return Row.of(values);
  }
}

package dev.roamcache.core.offline;

import dev.roamcache.protocol.offline.Policy;
import dev.roamcache.protocol.offline.Step;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Reference;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.evaluator.Assignments;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one transaction does to rows, worked out from its steps. */
public final class Effects {
  private static final int STEP_BITS = 20;

  private final Map<String, Map<RowKey, Effect>> tables = new HashMap<>(2);
  private final Departures departures = new Departures();

  /** A step's place in the order of all tentative writes. */
  static long moment(long tid, int step) {
    return tid << STEP_BITS | step;
  }

  Departures departures() {
    return departures;
  }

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
  static Effects of(Step step, Table table, List<Reference> references, Policy policy, long at) {
    Effects effects = new Effects();
    Operation operation = step.operation();
    if (operation instanceof Operation.Insert insert) {
      for (Row row : insert.rows()) {
        effects.add(
            table, Effect.whole(Effect.Type.INSERTED, withDefaults(row, table), Set.of(), at));
      }
    } else if (operation instanceof Operation.Delete) {
      for (Row row : step.seen()) {
        effects.add(table, deletion(row, table));
        for (Reference reference : references) {
          if (reference.parent().equals(table.id())
              && reference.onDelete() != Reference.Action.NONE) {
            effects.departures.add(reference, table, row, null, at);
          }
        }
      }
    } else if (operation instanceof Operation.Update update) {
      effects.update(update, step.seen(), table, references, policy, at);
    }
    return effects;
  }

  void addAll(Effects later) {
    later.tables.forEach((table, rows) -> rows.forEach((key, effect) -> add(table, key, effect)));
    departures.addAll(later.departures);
  }

  private void update(
      Operation.Update update,
      List<Row> seen,
      Table table,
      List<Reference> references,
      Policy policy,
      long at) {
    boolean commuting = policy == Policy.SEMANTIC || policy == Policy.OVERWRITE;
    List<String> assigned = update.set().stream().map(Assignment::column).toList();
    List<String> linked = linked(references, table, assigned);
    Map<String, Long> setAt =
        linked.stream().collect(Collectors.toUnmodifiableMap(column -> column, column -> at));
    // The value that the device has of a generated column may be from before a tentative write.
    List<Assignment> plain =
        update.set().stream()
            .filter(
                each ->
                    each.sources().stream()
                        .noneMatch(name -> table.column(name).fill() == Column.Fill.COMPUTED))
            .toList();
    List<Effect> moved = new ArrayList<>();
    for (Row row : seen) {
      List<Assignment> known = Assignments.workable(plain, row);
      Row patch = Assignments.patch(known, table, row);
      Set<String> unknown =
          assigned.stream()
              .filter(name -> !patch.has(name))
              .collect(Collectors.toUnmodifiableSet());
      Row after = row.without(unknown).with(patch);
      RowKey key = table.keyOf(row);
      if (key.equals(table.keyOf(after))) {
        Row values = after.only(linked).with(patch);
        add(
            table.id(),
            key,
            new Effect(
                Effect.Type.UPDATED,
                values,
                steps(commuting ? known : List.of(), row, patch),
                unknown,
                0,
                setAt,
                null));
      } else {
        add(table, deletion(row, table));
        moved.add(Effect.whole(Effect.Type.MOVED, after, awaited(table, after, unknown), at));
      }
      for (Reference reference : references) {
        if (isLeft(reference, table, assigned, row, after)) {
          departures.add(reference, table, row, after, at);
        }
      }
    }
    moved.forEach(effect -> add(table, effect));
  }

  /** A row that is moved may be a new one, which has yet to get its defaults. */
  private static Set<String> awaited(Table table, Row moved, Set<String> unknown) {
    return table.columns().stream()
        .filter(
            column ->
                unknown.contains(column.name())
                    || (column.fill() != Column.Fill.CONSTANT && !moved.has(column.name())))
        .map(Column::name)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** All the columns of the foreign keys that an UPDATE touches, which from then on go together. */
  private static List<String> linked(
      List<Reference> references, Table table, List<String> assigned) {
    return references.stream()
        .filter(
            each ->
                each.table().equals(table.id()) && !Collections.disjoint(each.columns(), assigned))
        .flatMap(each -> each.columns().stream())
        .distinct()
        .toList();
  }

  private static boolean isLeft(
      Reference reference, Table table, List<String> assigned, Row before, Row after) {
    return reference.parent().equals(table.id())
        && reference.onUpdate() != Reference.Action.NONE
        && reference.parentColumns().stream()
            .filter(assigned::contains)
            .anyMatch(
                name ->
                    !before.has(name)
                        || !after.has(name)
                        || !Objects.equals(before.get(name), after.get(name)));
  }

  private void add(Table table, Effect effect) {
    add(table.id(), table.keyOf(effect.values()), effect);
  }

  private void add(String table, RowKey key, Effect effect) {
    tables.computeIfAbsent(table, id -> new HashMap<>(2)).merge(key, effect, Effect::combined);
  }

  private static Map<String, BigDecimal> steps(List<Assignment> set, Row before, Row after) {
    return set.stream()
        .filter(Assignment::commutes)
        .map(Assignment::column)
        .collect(
            Collectors.toUnmodifiableMap(
                column -> column,
                column -> number(after.get(column)).subtract(number(before.get(column)))));
  }

  private static BigDecimal number(@Nullable String value) {
    return value == null || !Numbers.isFinite(value) ? BigDecimal.ZERO : new BigDecimal(value);
  }

  private static Effect deletion(Row row, Table table) {
    return Effect.whole(Effect.Type.DELETED, row.only(table.key()), Set.of(), 0);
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

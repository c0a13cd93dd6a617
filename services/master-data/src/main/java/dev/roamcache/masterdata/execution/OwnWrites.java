package dev.roamcache.masterdata.execution;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.Rekeying;
import dev.roamcache.protocol.offline.Step;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.protocol.write.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a device's earlier transactions did on the master without its knowing, so that they are
 * never a conflict for a later one. Each transaction passes on what concerns its own rows, and so
 * needs only those that it names.
 */
final class OwnWrites {
  private final Map<String, Outcome.KeyChange> keys = new HashMap<>();
  private final Set<Outcome.KeyChange> usedKeys = new LinkedHashSet<>();
  private final Map<Place, List<Surprise>> inherited = new HashMap<>();
  private final Map<Place, List<Surprise>> written = new LinkedHashMap<>();
  private final List<Planned> planned = new ArrayList<>();
  private final Set<String> skippedEarlier = new HashSet<>();
  private final Set<String> skipped = new LinkedHashSet<>();

  private record Planned(Step step, Table table) {}

  record Place(String table, String key) {
    static Place of(Table table, Row row) {
      return new Place(table.id(), table.keyOf(row).text());
    }
  }

  OwnWrites(List<Decided> earlier) {
    for (Decided decided : earlier) {
      decided.keys().forEach(key -> keys.put(key.temporary(), key));
      skippedEarlier.addAll(decided.skipped());
      for (Surprise surprise : decided.surprises()) {
        inherited
            .computeIfAbsent(new Place(surprise.table(), surprise.key()), p -> new ArrayList<>())
            .add(surprise);
      }
    }
  }

  /** The step with generated keys in place of temporary ones. */
  Step rekeyed(Step step, Table table) {
    return keys.isEmpty() ? step : Rekeying.rewrite(step, table, this::generated);
  }

  Row rekeyed(Row row, Table table) {
    return keys.isEmpty() ? row : Rekeying.rewrite(row, table, this::generated);
  }

  private String generated(String value) {
    Outcome.KeyChange change = keys.get(value);
    if (change == null) {
      return value;
    }
    usedKeys.add(change);
    return change.generated();
  }

  void generate(Outcome.KeyChange change) {
    keys.put(change.temporary(), change);
    usedKeys.add(change);
  }

  /** Whether this transaction has itself inserted or updated a row. */
  boolean wrote(Table table, Row row) {
    return written.containsKey(Place.of(table, row));
  }

  /** Notes a temporary key whose row was never inserted. */
  void skip(String temporary) {
    skipped.add(temporary);
  }

  /** Such a key stands for nothing, and must not be stored as if it were a value. */
  void requireNoSkippedKey(Operation operation, Table table) throws Abort {
    if (skipped.isEmpty() && skippedEarlier.isEmpty()) {
      return;
    }
    for (String value : Rekeying.candidates(new Step(operation, List.of()), table)) {
      if (skipped.contains(value) || skippedEarlier.contains(value)) {
        throw new Abort(
            ErrorCode.CONSTRAINT,
            "table %s: %s is the temporary key of a row whose insert a trigger or ON CONFLICT skipped"
                .formatted(table.id(), value));
      }
    }
  }

  /** Whether the master's value is the one that the device saw, or that its own write left. */
  boolean accountsFor(Table table, Column column, Row seen, Row master) {
    String name = column.name();
    if (seen.has(name) && column.type().same(seen.get(name), master.get(name))) {
      return true;
    }
    return explains(table, column, seen, master, false);
  }

  /**
   * Whether the master's value is the one that lay under an aborted write, which the device saw.
   */
  boolean layUnderAbort(Table table, Column column, Row seen, Row master) {
    return explains(table, column, seen, master, true);
  }

  private boolean explains(Table table, Column column, Row seen, Row master, boolean undone) {
    Place place = Place.of(table, seen);
    return written.getOrDefault(place, inherited.getOrDefault(place, List.of())).stream()
        .anyMatch(
            surprise ->
                surprise.undone() == undone
                    && surprise.concerns(column, seen)
                    && column.type().same(surprise.actual(), master.get(column.name())));
  }

  /**
   * Notes what an UPDATE left in a row, in the columns whose new value owes nothing to a write that
   * the device has not seen.
   *
   * @param after finds a written row by its key
   */
  void updated(
      Table table,
      Operation.Update update,
      Row seen,
      Row before,
      Function<RowKey, @Nullable Row> after) {
    Row expected = seen.with(ConflictCheck.wanted(update, table, seen));
    Row actual = after.apply(table.keyOf(expected));
    if (actual == null) {
      return;
    }
    Set<String> set = new HashSet<>();
    update.set().stream().filter(each -> !each.commutes()).forEach(each -> set.add(each.column()));
    List<Surprise> surprises = new ArrayList<>();
    for (Column column : table.columns()) {
      boolean own = set.contains(column.name()) || accountsFor(table, column, seen, before);
      if (own || layUnderAbort(table, column, seen, before)) {
        surprise(table, column, expected, actual, !own).ifPresent(surprises::add);
      }
    }
    written.put(Place.of(table, expected), surprises);
  }

  void inserted(Table table, Row sent, Row actual) {
    Row expected = actual.only(table.key()).with(sent);
    written.put(
        Place.of(table, expected),
        table.columns().stream()
            .flatMap(column -> surprise(table, column, expected, actual, false).stream())
            .toList());
  }

  private static Optional<Surprise> surprise(
      Table table, Column column, Row expected, Row actual, boolean undone) {
    String name = column.name();
    if (expected.has(name) && column.type().same(expected.get(name), actual.get(name))) {
      return Optional.empty();
    }
    Place place = Place.of(table, expected);
    String believed = expected.has(name) ? expected.get(name) : column.constant();
    return Optional.of(
        new Surprise(place.table(), place.key(), name, believed, actual.get(name), undone));
  }

  /** Notes the rows of a step, for the case that the transaction aborts. */
  void mayWrite(Step step, Table table) {
    planned.add(new Planned(rekeyed(step, table), table));
  }

  Decided committed(long tid, Outcome outcome) {
    List<Surprise> surprises = written.values().stream().flatMap(List::stream).toList();
    return new Decided(
        Decided.VERSION, tid, outcome, List.copyOf(usedKeys), surprises, List.copyOf(skipped));
  }

  /** A later transaction may follow only this one, and still needs what came before it. */
  Decided aborted(long tid, Outcome outcome, List<Outcome.KeyChange> undone) {
    Undoing undoing = new Undoing(inherited);
    for (Planned each : planned) {
      try {
        undoing.add(each.step(), each.table());
      } catch (RuntimeException malformed) {
        // The step does not fit its table. Nothing is noted, which can only cost a conflict.
      }
    }
    List<Outcome.KeyChange> kept = usedKeys.stream().filter(key -> !undone.contains(key)).toList();
    return new Decided(Decided.VERSION, tid, outcome, kept, undoing.surprises(), List.of());
  }
}

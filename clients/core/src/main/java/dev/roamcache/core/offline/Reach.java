package dev.roamcache.core.offline;

import dev.roamcache.core.offline.Departures.Departure;
import dev.roamcache.core.replica.Holdings;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Reference;
import dev.roamcache.protocol.schema.Reference.Action;
import dev.roamcache.protocol.schema.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which references the tentative writes act through, at first hand or further down. */
final class Reach {
  private final Holdings holdings;
  private final List<Departures> sources;
  private final Map<String, List<Reference>> active = new HashMap<>(0);
  private final Set<String> losingRows = new HashSet<>(0);

  /** For each table, the columns that an action may have set. */
  private final Map<String, Set<String>> rewritten = new HashMap<>(0);

  Reach(Holdings holdings, List<Departures> sources) {
    this.holdings = holdings;
    this.sources = sources;
    boolean grew = sources.stream().anyMatch(each -> !each.isEmpty());
    while (grew) {
      grew = false;
      for (Reference reference : holdings.references()) {
        grew |= spread(reference);
      }
    }
  }

  /** The tables whose rows may have changed. */
  Set<String> tables() {
    return active.keySet();
  }

  List<Reference> into(String table) {
    return active.getOrDefault(table, List.of());
  }

  Set<String> rewritten(String table) {
    return rewritten.getOrDefault(table, Set.of());
  }

  /** Whether a cascade may have deleted rows of a table. */
  boolean mayRemove(String table) {
    return losingRows.contains(table);
  }

  /** Whether the device can tell, row by row, what a reference has done. */
  boolean canFollow(Reference reference) {
    Table table = holdings.table(reference.table());

    boolean defaulted =
        (reference.onDelete() == Action.SET_DEFAULT || reference.onUpdate() == Action.SET_DEFAULT)
            && reference.columns().stream()
                .anyMatch(name -> table.column(name).fill() != Column.Fill.CONSTANT);
    Set<String> set = rewritten.getOrDefault(table.id(), Set.of());
    return !isBlind(reference)
        && !defaulted
        && !isRekeyedAbove(reference)
        && Collections.disjoint(set, table.key());
  }

  Stream<Departure> departures(Reference reference) {
    return routes(reference).flatMap(parents -> parents.values().stream()).flatMap(List::stream);
  }

  /** The first departure of the parent with these values, after a moment. */
  @Nullable Departure next(Reference reference, List<String> values, long after) {
    return routes(reference)
        .flatMap(parents -> parents.getOrDefault(values, List.of()).stream())
        .filter(departure -> departure.at() > after)
        .min(Comparator.comparingLong(Departure::at))
        .orElse(null);
  }

  /** Takes in what a reference does, and says whether any of it was new. */
  private boolean spread(Reference reference) {
    String table = reference.table();
    boolean deleted =
        reference.onDelete() != Action.NONE
            && (mayRemove(reference.parent())
                || sources.stream().anyMatch(each -> !each.of(reference, true).isEmpty()));
    boolean updated =
        isRekeyedAbove(reference)
            || sources.stream().anyMatch(each -> !each.of(reference, false).isEmpty());
    if (!deleted && !updated) {
      return false;
    }
    boolean hidden = reference.columns().isEmpty();
    boolean grew =
        !into(table).contains(reference)
            && active.computeIfAbsent(table, id -> new ArrayList<>()).add(reference);
    if (deleted && reference.onDelete() == Action.CASCADE) {
      grew |= losingRows.add(table);
    }
    if (hidden || updated || reference.onDelete() != Action.CASCADE) {
      List<String> columns =
          hidden
              ? holdings.table(table).columnNames()
              : updated ? reference.columns() : reference.cleared();
      grew |= rewritten.computeIfAbsent(table, id -> new HashSet<>()).addAll(columns);
    }
    return grew;
  }

  /** Whether an action may have changed the very values that a reference refers to. */
  private boolean isRekeyedAbove(Reference reference) {
    return reference.onUpdate() != Action.NONE
        && !Collections.disjoint(
            rewritten.getOrDefault(reference.parent(), Set.of()), reference.parentColumns());
  }

  private boolean isBlind(Reference reference) {
    return reference.columns().isEmpty()
        || routes(reference).anyMatch(parents -> parents.containsKey(Departures.UNKNOWN));
  }

  private Stream<Map<List<String>, List<Departure>>> routes(Reference reference) {
    return sources.stream()
        .flatMap(each -> Stream.of(each.of(reference, true), each.of(reference, false)));
  }
}

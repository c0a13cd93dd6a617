package dev.roamcache.index.delivery;

import dev.roamcache.index.log.Address;
import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.Floor;
import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.log.Tail;
import dev.roamcache.index.routing.RoutingKeys;
import dev.roamcache.index.routing.TableRoutes;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.wire.LogPosition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** A history filed under routing keys, by routes that began at random positions. */
final class FiledLog implements Sequencer.Sink {
  /** Entries that readers were spared. */
  int spared;

  private final Map<String, TableRoutes> routes = new HashMap<>();
  private final List<TableRoutes.Filed> filed = new ArrayList<>();

  FiledLog(History history, Random random) {
    int number = 0;
    for (Table table : History.TABLES) {
      Map<String, TableRoutes.Route> columns = new HashMap<>();
      for (String column : table.columnNames()) {
        if (random.nextInt(10) > 0) {
          columns.put(
              column,
              new TableRoutes.Route(++number, new Floor(History.at(random.nextInt(10)), "late")));
        }
      }
      routes.put(table.id(), new TableRoutes(new TableRoutes.Route(++number, Floor.NONE), columns));
    }
    history.records.forEach(
        new Sequencer(new Sequencer.State(History.at(0), null, 0, 0, 0, 0, null), this)::accept);
  }

  /** The entries that a store at this position finds under its keys. */
  Tail readBy(List<CompiledSegment> segments, LogPosition position) {
    Set<Long> keys = new HashSet<>();
    routes.forEach(
        (table, own) ->
            keys.addAll(
                own.keysFrom(
                    Address.after(position),
                    segments.stream()
                        .filter(segment -> segment.table().id().equals(table))
                        .map(RoutingKeys::of)
                        .toList())));
    Tail tail = new Tail(Address.after(History.at(0)), Long.MAX_VALUE);
    for (TableRoutes.Filed each : filed) {
      if (Collections.disjoint(keys, each.keys())) {
        spared++;
      } else {
        tail.append(each.entry());
      }
    }
    return tail;
  }

  @Override
  public void append(Entry entry) {
    TableRoutes all = routes.get(entry.table());
    Map<String, TableRoutes.Route> begun = new HashMap<>(all.columns());
    begun.values().removeIf(route -> route.floor().position().reaches(entry.position()));
    filed.addAll(new TableRoutes(all.own(), begun).file(entry, History.TABLES.get(0)));
  }

  @Override
  public void commit(LogPosition position) {}

  @Override
  public void lose(Floor floor) {
    throw new AssertionError(floor.cause());
  }
}

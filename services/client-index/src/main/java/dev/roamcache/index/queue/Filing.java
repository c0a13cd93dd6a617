package dev.roamcache.index.queue;

import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.Floor;
import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.routing.Routes;
import dev.roamcache.index.routing.TableRoutes;
import dev.roamcache.index.state.Notices;
import dev.roamcache.index.state.Sql;
import dev.roamcache.index.state.StateDatabase;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.change.Change;
import dev.roamcache.server.json.Json;
import dev.roamcache.server.table.PublishedTable;
import io.micrometer.core.instrument.Counter;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Files each entry of the log under its routing keys. It knows nothing of stores or segments. */
final class Filing implements Sequencer.Sink {
  private static final Logger LOG = Logger.getLogger(Filing.class);

  /** Numbers are never used again, so the count and the highest tell any change of the routes. */
  private static final String ROUND =
      "SELECT (SELECT part FROM progress), count(*) || ' ' || coalesce(max(number), 0) FROM route";

  /** A table whose changes are stored. */
  private record Stored(PublishedTable published, TableRoutes routes) {}

  private record Round(int part, String routes) {}

  private final Sql sql;
  private final EntryWriter writer;
  private final Counter losses;
  private final Map<String, Stored> tables = new HashMap<>();
  private String knownRoutes = "";
  private @Nullable Floor lastRaised;

  Filing(Sql sql, EntryWriter writer, Counter losses) {
    this.sql = sql;
    this.writer = writer;
    this.losses = losses;
  }

  /** Learns what has changed since the last round. The caller has locked the queues. */
  void beginRound() throws SQLException {
    Round round = sql.list(ROUND, row -> new Round(row.getInt(1), row.getString(2))).get(0);
    writer.writeTo(round.part);
    if (!round.routes.equals(knownRoutes)) {
      knownRoutes = round.routes;
      Map<String, PublishedTable> published =
          sql
              .list(
                  "SELECT definition FROM published JOIN route USING (table_id) WHERE column_name = '' AND definition IS NOT NULL",
                  row -> Json.read(row.getString(1), PublishedTable.class))
              .stream()
              .collect(Collectors.toMap(each -> each.table().id(), each -> each));
      tables.clear();
      new Routes(sql)
          .of(published.keySet())
          .forEach(
              (id, routes) ->
                  tables.put(id, new Stored(Objects.requireNonNull(published.get(id)), routes)));
    }
  }

  @Override
  public void append(Entry entry) {
    try {
      Stored table = tables.get(entry.table());
      boolean foreign =
          table != null
              && entry.change() instanceof Change.Rows rows
              && rows.revision() != table.published.revision();
      Floor floor = foreign ? Floor.reshaped(entry) : Floor.after(entry);
      if (entry.change() instanceof Change.Redefined redefined) {
        redefine(redefined);
      }
      if (floor != null) {
        raise(entry.table(), floor);
      } else if (table != null) {
        file(entry, table);
      }
    } catch (SQLException e) {
      throw new StateDatabase.Unreachable(e);
    }
  }

  @Override
  public void commit(LogPosition position) {
    // The head is written once a round.
  }

  /** Definitions may have changed unseen as well, so everything is registered anew. */
  @Override
  public void lose(Floor floor) {
    try {
      if (sql.number("SELECT count(*) FROM published") > 0) {
        LOG.errorf("Every queue is void up to %s, as %s", floor.position(), floor.cause());
        losses.increment();
      }
      tables.clear();
      sql.execute("DELETE FROM route");
      sql.execute("DELETE FROM published");
      sql.execute("UPDATE progress SET lost = ?, lost_cause = ?", floor.position(), floor.cause());
      Notices.announceAll(sql);
    } catch (SQLException e) {
      throw new StateDatabase.Unreachable(e);
    }
  }

  private void file(Entry entry, Stored table) throws SQLException {
    List<TableRoutes.Filed> runs;
    try {
      runs = table.routes.file(entry, table.published.table());
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException | Failure e) {
      // The message may quote the value, so it stays out of the log.
      LOG.errorf(
          "A row of %s at %s cannot be filed (%s). Devices that hold the table will repair.",
          entry.table(), entry.position(), e.getClass().getSimpleName());
      raise(entry.table(), new Floor(entry.position(), Floor.unreadable(entry.table())));
      return;
    }
    for (TableRoutes.Filed run : runs) {
      writer.add(run);
    }
  }

  /** Ending the table's routes voids all its segments, however many they are. */
  private void redefine(Change.Redefined change) throws SQLException {
    String definition = change.definition() == null ? null : Json.text(change.definition());
    List<String> changed =
        sql.list(
            """
            INSERT INTO published VALUES (?, ?) ON CONFLICT (table_id) DO UPDATE
            SET definition = excluded.definition
            WHERE published.definition IS DISTINCT FROM excluded.definition
            RETURNING table_id""",
            row -> row.getString(1),
            change.table(),
            definition);
    if (!changed.isEmpty()) {
      tables.remove(change.table());
      sql.execute("DELETE FROM route WHERE table_id = ?", change.table());
      Notices.announceTable(sql, change.table());
    }
  }

  private void raise(String table, Floor floor) throws SQLException {
    if (!floor.equals(lastRaised)) {
      lastRaised = floor;
      new Routes(sql).raise(table, floor);
      Notices.announceTable(sql, table);
    }
  }
}

package dev.roamcache.index.delivery;

import dev.roamcache.protocol.predicate.RowFilter;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.server.change.Change;
import dev.roamcache.server.change.ChangeRecord;
import dev.roamcache.server.change.RowChange;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.evaluator.Assignments;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A seeded run of a master with two tables: its records, and its rows after each transaction. */
final class History {
  static final List<Table> TABLES = List.of(table("t"), table("u"));

  private static final int KEYS = 300;

  final List<ChangeRecord> records = new ArrayList<>();

  /** By position, then table, then key. */
  final List<Map<String, Map<String, Row>>> states = new ArrayList<>();

  private final Random random;
  private final Map<String, Map<String, Row>> rows =
      Map.of("t", new TreeMap<>(), "u", new TreeMap<>());
  private final List<Change> changes = new ArrayList<>();

  History(Random random, int transactions) {
    this.random = random;
    for (Table table : TABLES) {
      IntStream.range(0, KEYS).forEach(id -> write(table, 0, null, row(id)));
    }
    remember();
    for (int lsn = 1; lsn <= transactions; lsn++) {
      changes.clear();
      for (int number = 1 + random.nextInt(3); number > 0; number--) {
        act(TABLES.get(random.nextInt(4) / 3), number);
      }
      if (random.nextInt(4) == 0) {
        publish(lsn, random.nextInt(changes.size() + 1), false);
      }
      publish(lsn, changes.size(), true);
      remember();
    }
  }

  static LogPosition at(long lsn) {
    return new LogPosition(1, lsn);
  }

  static String condition(Random random) {
    String column = List.of("a", "b").get(random.nextInt(2));
    return switch (random.nextInt(9)) {
      case 0 -> "(" + condition(random) + " OR " + condition(random) + ")";
      case 1 -> "(" + condition(random) + " AND " + condition(random) + ")";
      case 2 -> column + " IS NULL";
      case 3 -> column + " IN (" + random.nextInt(6) + ", " + random.nextInt(6) + ", 1)";
      case 4 -> "id < " + random.nextInt(KEYS);
      case 5 -> column + " <> " + random.nextInt(6);
      default -> column + (random.nextBoolean() ? " >= " : " < ") + random.nextInt(6);
    };
  }

  /** A condition that has routing keys. */
  static String equality(Random random) {
    return switch (random.nextInt(6)) {
      case 0 -> "(" + equality(random) + " OR " + equality(random) + ")";
      case 1 -> "(" + condition(random) + " AND " + equality(random) + ")";
      case 2 -> "a IS NULL";
      case 3 -> "c = 'text" + random.nextInt(3) + "'";
      case 4 -> "b = " + random.nextInt(6);
      default -> "id IN (" + random.nextInt(KEYS) + ", " + random.nextInt(KEYS) + ")";
    };
  }

  private void act(Table table, int number) {
    int kind = random.nextInt(30);
    if (kind < 15) {
      run(table, number, statement(table));
    } else if (kind == 15) {
      rows.get(table.id()).clear();
      changes.add(new Change.Truncate(table.id()));
    } else {
      for (int count = kind > 24 ? 200 : 3; count > 0; count--) {
        writeAny(table, 0);
      }
    }
  }

  private void writeAny(Table table, int statement) {
    Map<String, Row> own = rows.get(table.id());
    int id = random.nextInt(KEYS);
    int other = random.nextInt(KEYS);
    Row before = own.get("" + id);
    boolean rekey = before != null && !own.containsKey("" + other);
    write(
        table,
        statement,
        before,
        before != null && random.nextInt(6) == 0 ? null : row(rekey ? other : id));
  }

  private Operation.Selecting statement(Table table) {
    List<String> sets =
        List.of(
            "a = a + 1",
            "a = " + random.nextInt(6),
            "b = NULL",
            "b = a, a = b",
            "c = 'set'",
            "c = 'set', owner = 1",
            "b = owner");
    String sql =
        random.nextInt(6) == 0
            ? "DELETE FROM x"
            : "UPDATE x SET " + sets.get(random.nextInt(sets.size()));
    return (Operation.Selecting)
        new Binder(name -> table, Parameters.NONE)
            .write(
                (Syntax.Write) SqlParser.statement(sql + " WHERE " + condition(random)).syntax());
  }

  /**
   * Now and then a trigger interferes, or a concurrent writer has hidden a row from the statement.
   */
  private void run(Table table, int number, Operation.Selecting statement) {
    changes.add(new Change.Statement(table.id(), number, statement));
    int mischief = random.nextInt(10);
    RowFilter filter = RowFilter.of(statement.where(), table);
    for (Row row : List.copyOf(rows.get(table.id()).values())) {
      boolean struck = random.nextInt(50) == 0;
      if (filter.selects(row) && !(struck && mischief == 0)) {
        Row after =
            statement instanceof Operation.Update update
                ? row.with(Assignments.patch(update.set(), table, row))
                : null;
        write(
            table,
            number,
            row,
            after != null && struck && mischief == 1
                ? after.with(Row.of(Map.of("c", "trigger")))
                : after);
        if (struck && mischief == 2) {
          writeAny(TABLES.get(1 - TABLES.indexOf(table)), number);
        }
      }
    }
    if (mischief == 3) {
      writeAny(table, number);
    }
  }

  private void write(Table table, int statement, Row before, Row after) {
    Map<String, Row> own = rows.get(table.id());
    if (before != null) {
      own.remove(before.get("id"));
    }
    if (after != null) {
      own.put(after.get("id"), after);
    }
    RowChange change =
        new RowChange(
            before == null ? null : before.values(), after == null ? null : after.values());
    changes.add(new Change.Rows(table.id(), 1, table.columnNames(), statement, List.of(change)));
  }

  /** Splits the first changes into records of random sizes, joining neighbouring rows. */
  private void publish(int lsn, int count, boolean whole) {
    int part = 0;
    int next = 0;
    do {
      List<Change> taken = new ArrayList<>();
      for (int end = Math.min(count, next + 1 + random.nextInt(60)); next < end; next++) {
        if (changes.get(next) instanceof Change.Rows one) {
          if (taken.isEmpty()
              || !(taken.get(taken.size() - 1) instanceof Change.Rows last
                  && last.table().equals(one.table())
                  && last.statement() == one.statement())) {
            taken.add(
                new Change.Rows(one.table(), 1, one.columns(), one.statement(), new ArrayList<>()));
          }
          ((Change.Rows) taken.get(taken.size() - 1)).rows().addAll(one.rows());
        } else {
          taken.add(changes.get(next));
        }
      }
      records.add(
          new ChangeRecord(1, at(lsn), at(lsn - 1), part++, whole && next == count, 0, taken));
    } while (next < count);
  }

  private void remember() {
    states.add(Map.of("t", Map.copyOf(rows.get("t")), "u", Map.copyOf(rows.get("u"))));
  }

  private Row row(int id) {
    return Row.of(
        Columns.of(TABLES.get(0).columnNames()),
        Arrays.asList(
            "" + id, small(), small(), "text" + random.nextInt(3), "" + random.nextInt(4)));
  }

  private String small() {
    return random.nextInt(7) == 0 ? null : "" + random.nextInt(6);
  }

  private static Table table(String name) {
    return new Table(
        "public",
        name,
        List.of(
            Column.of("id", Kind.INTEGER),
            Column.of("a", Kind.INTEGER),
            Column.of("b", Kind.INTEGER),
            Column.of("c", Kind.TEXT),
            Column.of("owner", Kind.INTEGER)),
        List.of("id"));
  }
}

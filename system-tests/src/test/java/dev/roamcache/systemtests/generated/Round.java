package dev.roamcache.systemtests.generated;

import dev.roamcache.client.Options;
import dev.roamcache.client.RoamcacheException;
import dev.roamcache.systemtests.harness.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One seed's tables, device and statements. */
final class Round {
  private static final int STATEMENTS_PER_COLD_STORE = 4;
  private static final int FEWEST_ROWS = 4;
  private static final int MOST_ROWS = 45;
  private static final List<Sql> CONTENTS =
      Library.TABLES.stream().map(table -> Sql.plain("SELECT * FROM " + table.name())).toList();

  private final Platform platform = Platform.shared();
  private final String schema = Platform.unique("generated");
  private final List<String> script = new ArrayList<>();
  private final long seed;
  private final Mode mode;
  private final Path folder;
  private final Tally tally;
  private final Library library;
  private final Grammar grammar;
  private Reference postgres;
  private List<String> ownIndexes = List.of();
  private int compared;
  private boolean failed;

  Round(long seed, Path folder, Tally tally) {
    this.seed = seed;
    this.folder = folder;
    this.tally = tally;
    mode = Mode.of(seed);
    Dice dice = new Dice(seed);
    library = new Library(dice);
    grammar = new Grammar(dice, library);
  }

  void play(int statements) throws SQLException, IOException {
    try (Reference reference = new Reference(platform, schema)) {
      postgres = reference;
      create();
      try {
        postgres.begin();
        if (mode.offline()) {
          playOffline(statements);
        } else {
          playCold(statements);
        }
      } catch (RoamcacheException e) {
        fail("the round's set-up or upload", e.code() + ": " + e.getMessage());
      } finally {
        postgres.rollBack();
        Library.TABLES.forEach(table -> platform.admin().delete(route(table)));
      }
    }
    if (failed) {
      Path kept = Files.createDirectories(Path.of("target", "generated-sql"));
      Files.writeString(
          kept.resolve(seed + ".sql"), "CREATE SCHEMA lib;\n" + String.join(";\n", script) + ";\n");
    }
  }

  private void create() throws SQLException {
    script.addAll(library.create());
    if (mode.indexes() == Mode.Indexes.MASTER_INDEXES) {
      script.addAll(library.createIndexes(true));
      script.addAll(library.foreignKeys());
    }
    postgres.run(String.join(";", script) + "; ANALYZE lib.author, lib.book, lib.sale");
    Library.TABLES.forEach(table -> platform.admin().put(route(table), Map.of("writable", true)));
    if (mode.indexes() == Mode.Indexes.OWN_INDEXES) {
      ownIndexes = library.createIndexes(false);
      script.addAll(ownIndexes);
    }
  }

  private String route(Table table) {
    return "/v1/tables/" + table.name().replace("lib.", schema + ".");
  }

  private Device open(int store) {
    Options options =
        Options.of(platform.url().toString(), platform.deviceToken(schema + "-" + store));
    return new Device(
        mode.file() ? options.file(folder.resolve(schema + "-" + store + ".db")) : options,
        mode,
        schema);
  }

  private void playOffline(int statements) throws SQLException {
    try (Device device = open(0)) {
      device.cacheEverythingAndDisconnect();
      // Half of the indexes are built later, under tentative rows.
      int half = ownIndexes.size() / 2;
      ownIndexes.subList(0, half).forEach(device::run);
      if (!playUpTo(statements / 4, device)) {
        return;
      }
      ownIndexes.subList(half, ownIndexes.size()).forEach(device::run);
      if (!playUpTo(statements, device)) {
        return;
      }
      List<Answer> expected = contents();
      postgres.rollBack();
      postgres.begin();
      commits("the upload of the round's writes", device, expected);
    }
  }

  private void playCold(int statements) throws SQLException {
    for (int store = 0; compared < statements; store++) {
      try (Device device = open(store)) {
        ownIndexes.forEach(device::run);
        if (!playUpTo(compared + STATEMENTS_PER_COLD_STORE, device)) {
          return;
        }
      }
    }
  }

  private boolean playUpTo(int statements, Device device) throws SQLException {
    while (compared < statements) {
      if (!step(device)) {
        return false;
      }
    }
    return true;
  }

  /** Plays one statement. False if the two sides may now hold different rows. */
  private boolean step(Device device) throws SQLException {
    Sql sql = grammar.next();
    Answer expected = postgres.answer(sql);
    // Another plan might not meet an error that a row or the planner raised by chance.
    if (expected.failed()
        && !expected.failedWith("42")
        && !(sql.mistaken() && expected.failedWith("21", "22", "0A"))) {
      tally.skip("SQLSTATE " + expected.error().substring(0, 5));
      return true;
    }
    if (sql.writes() && !expected.failed()) {
      return write(device, sql, expected);
    }
    count(sql, expected);
    Answer actual = device.answer(sql);
    agrees(sql.toString(), expected.difference(actual, sql.ordered()));
    return !sql.writes() || actual.failed();
  }

  private boolean write(Device device, Sql sql, Answer expected) throws SQLException {
    List<Answer> after = contents();
    if (after.stream()
        .anyMatch(table -> table.rows().size() < FEWEST_ROWS || table.rows().size() > MOST_ROWS)) {
      postgres.undo();
      tally.skip("too few or too many rows left");
      return true;
    }
    if (mode.offline()) {
      postgres.keep();
    } else {
      postgres.undo();
    }
    count(sql, expected);
    boolean agreed =
        agrees(sql.toString(), expected.difference(device.answer(sql), false))
            && (mode.offline()
                ? holds(sql.toString(), device, after)
                : commits(sql.toString(), device, after));
    script.add(sql.inlined());
    return agreed;
  }

  private boolean commits(String cause, Device device, List<Answer> expected) throws SQLException {
    return agrees(cause, device.upload(mode.offline()))
        && same(cause, "the master's", expected, contents())
        && (!mode.offline() || holds(cause, device, expected));
  }

  private boolean holds(String cause, Device device, List<Answer> expected) {
    return same(cause, "the device's", expected, CONTENTS.stream().map(device::answer).toList());
  }

  private boolean same(String cause, String whose, List<Answer> expected, List<Answer> actual) {
    return IntStream.range(0, expected.size())
        .allMatch(
            i ->
                agrees(
                    cause,
                    expected
                        .get(i)
                        .difference(actual.get(i), false)
                        .map(
                            how ->
                                "afterwards, "
                                    + whose
                                    + " "
                                    + Library.TABLES.get(i).name()
                                    + ": "
                                    + how)));
  }

  private List<Answer> contents() throws SQLException {
    List<Answer> tables = new ArrayList<>();
    for (Sql select : CONTENTS) {
      tables.add(postgres.answer(select));
    }
    return tables;
  }

  private void count(Sql sql, Answer expected) {
    compared++;
    tally.count(sql, mode, expected);
  }

  private boolean agrees(String sql, Optional<String> difference) {
    difference.ifPresent(how -> fail(sql, how));
    return difference.isEmpty();
  }

  private void fail(String sql, String difference) {
    failed = true;
    tally.fail(new Tally.Mismatch(seed, mode, sql, difference));
    script.add("-- Differs here: " + sql);
  }
}

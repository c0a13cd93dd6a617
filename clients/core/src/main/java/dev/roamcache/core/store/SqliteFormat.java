package dev.roamcache.core.store;

import dev.roamcache.core.host.Sqlite;
import dev.roamcache.protocol.error.ErrorCode;
import java.util.List;

/** The tables and marks that make a SQLite database a store. */
public final class SqliteFormat {
  public static final int VERSION = 4;

  private static final int APPLICATION_ID = 0x526f616d;

  /**
   * The tables for rows and for index entries. {@code at} is where an entry has its row's key, from
   * 1.
   */
  static final List<String> TREES =
      List.of(
          "CREATE TABLE record (key BLOB PRIMARY KEY, data BLOB NOT NULL) WITHOUT ROWID",
          "CREATE TABLE entry (key BLOB PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID");

  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE document (space TEXT, name TEXT, body BLOB NOT NULL, UNIQUE (space, name))",
          "PRAGMA application_id = " + APPLICATION_ID,
          "PRAGMA user_version = " + VERSION);

  private SqliteFormat() {}

  /**
   * Takes a store for this process, or makes one of an empty database. Leaves any other as it is.
   */
  static void claim(Sqlite file) {
    // One process owns a store. Keeping the lock also spares each read two system calls.
    file.run("PRAGMA locking_mode = EXCLUSIVE");
    boolean empty = file.number("SELECT count(*) FROM sqlite_master") == 0;
    if (!empty && file.number("PRAGMA application_id") != APPLICATION_ID) {
      throw ErrorCode.STORAGE.because(
          file.name() + " is a SQLite database, but not a Roamcache store");
    }
    if (file.number("PRAGMA user_version") > VERSION) {
      throw ErrorCode.STORAGE.because(
          "the store " + file.name() + " was written by a later release of Roamcache");
    }
    file.run("PRAGMA journal_mode = WAL");
    file.run("PRAGMA journal_size_limit = 4194304");
    // SQLite's default of 2 MB is less than the upper levels of a large table and its indexes.
    file.run("PRAGMA cache_size = -8000");
    file.run("BEGIN EXCLUSIVE");
    if (empty) {
      TREES.forEach(file::run);
      SCHEMA.forEach(file::run);
    }
    file.run("COMMIT");
  }
}

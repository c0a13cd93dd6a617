package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One round's tables, rows and indexes. Statements call their schema {@code lib}. */
final class Library {
  static final Table AUTHOR =
      table(
          "author",
          1,
          "author_id int, mentor_id int, name text, nick text, rank int, mood mood, born date, active bool, tags texts, profile jsonb, token uuid");
  static final Table BOOK =
      table(
          "book",
          1,
          "book_id int, author_id int, title text, price numeric, weight float, mood mood, published timestamptz, scores ints, loan interval");
  static final Table SALE =
      table(
          "sale",
          2,
          "book_id int, line int, qty int, amount numeric, total bigint, sold timestamp, opens time, note text, paid bool");
  static final List<Table> TABLES = List.of(AUTHOR, BOOK, SALE);

  private static final String CREATE =
      """
      CREATE TYPE lib.mood AS ENUM ('sad', 'calm', 'happy');
      CREATE TABLE lib.author (author_id int PRIMARY KEY, mentor_id int, name text, nick varchar(12),
        rank smallint, mood lib.mood, born date, active boolean DEFAULT true, tags text[],
        profile jsonb, token uuid);
      CREATE TABLE lib.book (book_id int PRIMARY KEY, author_id int, title text, price numeric(8, 2),
        weight float8, mood lib.mood, published timestamptz, scores int[], loan interval);
      CREATE TABLE lib.sale (book_id int, line int, qty int DEFAULT 1, amount numeric(8, 2),
        total bigint, sold timestamp, opens time, note text DEFAULT 'none', paid boolean,
        PRIMARY KEY (book_id, line))""";
  private static final Set<Type> NOT_INDEXED =
      EnumSet.of(Type.JSONB, Type.INTS, Type.TEXTS, Type.INTERVAL);

  /** The columns that pages are ordered by, whether or not the round creates the index. */
  record Index(Table table, List<Column> columns) {}

  private final Dice dice;
  private final int authors;
  private final int books;
  private final List<Index> indexes = new ArrayList<>();

  Library(Dice dice) {
    this.dice = dice;
    authors = dice.between(5, 15);
    books = dice.between(8, 30);
    for (Table table : TABLES) {
      List<Column> plain =
          table.rest().stream().filter(each -> !NOT_INDEXED.contains(each.type())).toList();
      indexes.addAll(dice.times(2, 4, () -> new Index(table, dice.some(plain, 2))));
    }
    indexes.add(new Index(BOOK, List.of(BOOK.column("author_id"), BOOK.column("price"))));
  }

  private static Table table(String name, int keySize, String columns) {
    return new Table(
        "lib." + name,
        Stream.of(columns.split(", "))
            .map(each -> each.split(" "))
            .map(words -> new Column(words[0], Type.named(words[1]), words[0]))
            .toList(),
        keySize,
        20);
  }

  List<Index> indexes() {
    return indexes;
  }

  /** Creates and fills the tables. */
  List<String> create() {
    List<String> saleKeys =
        dice.times(10, 40, () -> dice.between(1, books) + ", " + dice.between(1, 4));
    return List.of(
        CREATE,
        fill(AUTHOR, upTo(authors)),
        fill(BOOK, upTo(books)),
        fill(
            SALE,
            Stream.concat(Stream.of("1, 1", "1, 2", "2, 1", "3, 1", "3, 2"), saleKeys.stream())
                .distinct()
                .limit(40)
                .toList()));
  }

  List<String> foreignKeys() {
    return List.of(
        "ALTER TABLE lib.book ADD FOREIGN KEY (author_id) REFERENCES lib.author"
            + dice.pick("", " ON DELETE SET NULL", " ON DELETE CASCADE"),
        "ALTER TABLE lib.sale ADD FOREIGN KEY (book_id) REFERENCES lib.book ON DELETE CASCADE");
  }

  /** With {@code directions}, some columns descend or have their NULLs at the other end. */
  List<String> createIndexes(boolean directions) {
    List<String> statements = new ArrayList<>();
    for (Index index : indexes) {
      String columns =
          index.columns().stream()
              .map(
                  each ->
                      each.name() + (directions ? dice.pick("", "", " DESC", " NULLS FIRST") : ""))
              .collect(Collectors.joining(", "));
      statements.add(
          "CREATE INDEX index_%d ON %s (%s)"
              .formatted(statements.size(), index.table().name(), columns));
    }
    return statements;
  }

  /** A value that the column is likely to hold. */
  String value(Column column) {
    return switch (column.name()) {
      case "author_id", "mentor_id" -> String.valueOf(dice.between(1, authors));
      case "book_id" -> String.valueOf(dice.between(1, books));
      case "line" -> String.valueOf(dice.between(1, 4));
      default -> dice.pick(column.type().samples());
    };
  }

  private static List<String> upTo(int last) {
    return IntStream.rangeClosed(1, last).mapToObj(String::valueOf).toList();
  }

  private String fill(Table table, List<String> keys) {
    List<String> rows = new ArrayList<>();
    for (String key : keys) {
      rows.add(
          table.rest().stream()
              .map(each -> dice.percent(15) ? "NULL" : each.type().bare(value(each)))
              .collect(Collectors.joining(", ", "(" + key + ", ", ")")));
    }
    return "INSERT INTO " + table.name() + " VALUES\n" + String.join(",\n", rows);
  }
}

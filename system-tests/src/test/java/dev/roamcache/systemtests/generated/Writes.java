package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes whose effect does not depend on the order in which they meet their rows. */
final class Writes {
  private final Grammar grammar;
  private final Dice dice;
  private final Table table;
  private final Table target;

  Writes(Grammar grammar) {
    this.grammar = grammar;
    dice = grammar.dice;
    table = dice.pick(Library.TABLES);
    target = table.as("t");
  }

  String any() {
    return switch (dice.between(1, 12)) {
      case 1, 2, 3 -> insertValues() + returning(target.columns());
      case 4, 5 -> insertSelect() + returning(target.columns());
      case 6, 7, 8 -> update() + returning(target.columns());
      case 9, 10 -> updateFrom();
      case 11 ->
          Feature.DELETE.in(
                  "DELETE FROM " + table.name() + " t WHERE " + few(scope(target.columns())))
              + returning(target.columns());
      default -> deleteUsing() + returning(target.columns());
    };
  }

  private String insertValues() {
    List<Column> filled = dice.percent(50) ? table.rest() : dice.some(table.rest(), 6);
    List<String> rows = new ArrayList<>();
    for (String key : new LinkedHashSet<>(dice.times(1, 3, this::key))) {
      rows.add(
          filled.stream()
              .map(column -> value(column, Scope.TOP.reading(List.of(), 20), 75))
              .collect(Collectors.joining(", ", "(" + key + ", ", ")")));
    }
    return Feature.INSERT.in(into(filled) + " VALUES " + String.join(", ", rows)) + onConflict();
  }

  /** A key that may or may not be taken. */
  private String key() {
    return table == Library.SALE
        ? grammar.library.value(table.column("book_id")) + ", " + dice.between(1, 6)
        : String.valueOf(dice.between(1, 45));
  }

  /** Each source row gives another key, so it does not matter which comes first. */
  private String insertSelect() {
    Source source = grammar.sources.table(dice.pick(List.of(Library.AUTHOR, Library.BOOK)));
    Scope scope = scope(source.columns());
    String id = source.identity().get(0).sql();
    String key =
        table == Library.SALE ? id + ", " + dice.between(1, 6) : id + " + " + dice.between(0, 20);
    List<Column> filled = dice.some(table.rest(), 6);
    String values =
        filled.stream().map(column -> computed(column, scope)).collect(Collectors.joining(", "));
    return Feature.INSERT_SELECT.in(
            into(filled)
                + " SELECT "
                + key
                + ", "
                + values
                + " FROM "
                + source.sql()
                + " WHERE "
                + grammar.conditions.any(scope)
                + " ORDER BY "
                + id
                + " LIMIT "
                + dice.between(1, 5))
        + onConflict();
  }

  private String into(List<Column> filled) {
    return "INSERT INTO "
        + table.name()
        + " AS t ("
        + Column.list(Column.both(table.key(), filled))
        + ")";
  }

  private String onConflict() {
    String key = "(" + Column.list(table.key()) + ") ";
    Scope both = scope(Column.both(target.columns(), table.as("excluded").columns())).local();
    return switch (dice.between(1, 5)) {
      case 1 -> "";
      case 2 -> Feature.DO_NOTHING.in(" ON CONFLICT " + dice.pick("", key) + "DO NOTHING");
      default ->
          Feature.DO_UPDATE.in(" ON CONFLICT " + key + "DO UPDATE" + set(both))
              + dice.maybe(30, () -> " WHERE " + grammar.conditions.any(both));
    };
  }

  private String update() {
    Scope scope = scope(target.columns());
    return Feature.UPDATE.in("UPDATE " + table.name() + " t" + set(scope) + " WHERE " + few(scope));
  }

  /** No row is joined to more than one, or PostgreSQL would use any of them. */
  private String updateFrom() {
    Source other;
    String link;
    if (table == Library.AUTHOR) {
      other =
          Source.of(
              "(SELECT author_id, count(*), max(title), sum(price) FROM lib.book GROUP BY 1) s(c1, c2, c3, c4)",
              Table.result("s", List.of(Type.INT, Type.BIGINT, Type.TEXT, Type.NUMERIC), 10)
                  .as("s"));
      link = "s.c1 = t.author_id";
    } else {
      other = grammar.sources.table(table == Library.BOOK ? Library.AUTHOR : Library.BOOK);
      Column key = other.identity().get(0);
      link = key.sql() + " = t." + key.name();
    }
    List<Column> columns = Column.both(target.columns(), other.columns());
    return Feature.UPDATE_FROM.in(
            "UPDATE "
                + table.name()
                + " t"
                + set(scope(columns))
                + " FROM "
                + other.sql()
                + " WHERE "
                + link
                + " AND "
                + few(scope(columns)))
        + returning(columns);
  }

  private String deleteUsing() {
    Source other = grammar.sources.table(dice.pick(Library.TABLES));
    String link = grammar.conditions.link(target.columns(), other.columns()).orElseThrow();
    return Feature.DELETE_USING.in(
        "DELETE FROM "
            + table.name()
            + " t USING "
            + other.sql()
            + " WHERE "
            + link
            + " AND "
            + few(scope(Column.both(target.columns(), other.columns()))));
  }

  /** A condition that few rows meet, so that the tables keep their variety. */
  private String few(Scope scope) {
    Column key = target.key().get(0);
    String narrow =
        dice.percent(30)
            ? key.sql() + " = " + grammar.expressions.valueFor(key)
            : key.sql() + " % 4 = " + dice.between(0, 3);
    return narrow
        + switch (dice.between(1, 3)) {
          case 1 -> "";
          case 2 -> " AND " + grammar.conditions.any(scope);
          default -> " AND " + Feature.SUBQUERY_IN_WRITE.in(grammar.conditions.subquery(scope));
        };
  }

  private String set(Scope scope) {
    List<Column> columns = dice.some(table.rest(), 3);
    List<String> values = columns.stream().map(column -> value(column, scope, 30)).toList();
    if (columns.size() > 1 && dice.percent(15)) {
      return " SET (" + Column.list(columns) + ") = (" + String.join(", ", values) + ")";
    }
    return IntStream.range(0, columns.size())
        .mapToObj(i -> columns.get(i).name() + " = " + values.get(i))
        .collect(Collectors.joining(", ", " SET ", ""));
  }

  private String value(Column column, Scope scope, int constantChance) {
    if (dice.percent(8)) {
      return dice.pick("NULL", "DEFAULT");
    }
    return dice.percent(constantChance)
        ? grammar.expressions.valueFor(column)
        : computed(column, scope);
  }

  private String computed(Column column, Scope scope) {
    if (column.name().endsWith("_id")) {
      return grammar.library.value(column);
    }
    Type type = column.type();
    return type.stored(
        scope.allowsSubquery() && dice.percent(12)
            ? Feature.SUBQUERY_IN_WRITE.in(grammar.expressions.subquery(type, scope))
            : grammar.expressions.of(type, scope, 2));
  }

  private String returning(List<Column> columns) {
    Scope scope = scope(columns).local();
    Supplier<String> item = () -> grammar.expressions.of(grammar.expressions.type(scope), scope, 1);
    return dice.maybe(
        50,
        () ->
            Feature.RETURNING.in(
                " RETURNING "
                    + (dice.percent(35) ? "t.*" : String.join(", ", dice.times(1, 3, item)))));
  }

  private static Scope scope(List<Column> columns) {
    return Scope.TOP.reading(columns, 20);
  }
}

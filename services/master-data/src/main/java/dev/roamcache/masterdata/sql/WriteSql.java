package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Clash;
import dev.roamcache.protocol.write.Operation;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes INSERT, UPDATE and DELETE statements for one table, whose alias is that of source 0. */
public final class WriteSql {
  private static final int VALUES_AT_ONCE = 10_000;

  private WriteSql() {}

  /** As many statements as the rows need, in their order. */
  public static List<Sql> insert(Layout layout, Operation.Insert insert) {
    List<Row> rows = insert.rows();
    Clash unless = insert.unless();
    Set<String> columns = new LinkedHashSet<>(layout.table().key());
    rows.forEach(row -> columns.addAll(row.columns().names()));
    int step = Math.max(1, VALUES_AT_ONCE / columns.size());
    List<Sql> statements = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += step) {
      Sql sql = Sql.of("INSERT INTO " + PredicateSql.from(layout, 0) + " (");
      sql.names(columns).add(") VALUES ");
      sql.each(
          rows.subList(from, Math.min(rows.size(), from + step)),
          ", ",
          row -> sql.add("(").each(columns, ", ", column -> value(sql, row, column)).add(")"));
      statements.add(unless == null ? sql : sql.add(onConflict(unless.columns()) + " DO NOTHING"));
    }
    return statements;
  }

  /** The start of the clause, for a clash in these columns; with none, for any clash. */
  static String onConflict(List<String> columns) {
    return columns.isEmpty()
        ? " ON CONFLICT"
        : columns.stream().map(Sql::quote).collect(Collectors.joining(", ", " ON CONFLICT (", ")"));
  }

  public static Sql update(Layout layout, List<Assignment> set, Sql where) {
    Sql sql = Sql.of("UPDATE " + PredicateSql.from(layout, 0) + " SET ");
    ExpressionSql terms = new ExpressionSql(sql, List.of(layout));
    sql.each(
        set,
        ", ",
        assignment -> {
          String column = assignment.column();
          sql.name(column).add(" = ");
          DataType type = layout.table().column(column).type();
          terms.write(assignment.value(), type.kind());
          if (!ExpressionSql.isNamed(type)) {
            sql.add("::" + layout.typeOf(column));
          }
        });
    return sql.add(" WHERE ").add(where);
  }

  public static Sql delete(Layout layout, Sql where) {
    return Sql.of("DELETE FROM " + PredicateSql.from(layout, 0) + " WHERE ").add(where);
  }

  /** A condition that selects the rows with the keys of these, of which there is at least one. */
  public static Sql keys(Layout layout, List<Row> rows) {
    List<String> key = layout.table().key();
    Sql sql = keyColumns(layout);
    if (rows.size() == 1) {
      return sql.add(" = ").add(keyValues(layout, rows.get(0).valuesOf(key)));
    }
    sql.add(" IN (SELECT ");
    sql.each(key, ", ", column -> sql.add("k.").name(column).add("::" + layout.typeOf(column)));
    sql.add(" FROM ROWS FROM (");
    sql.each(
        key,
        ", ",
        column ->
            sql.add("unnest(")
                .value(Sql.array(rows.stream().map(row -> row.get(column)).toList()), "text[]")
                .add(")"));
    return sql.add(") AS k(").names(key).add("))");
  }

  /** The key's columns as a row, to compare with {@link #keyValues}. */
  public static Sql keyColumns(Layout layout) {
    Sql sql = Sql.of("(");
    return sql.each(
            layout.table().key(),
            ", ",
            column -> {
              boolean isEnum = layout.table().column(column).type().kind() == Kind.ENUM;
              sql.name(column).add(isEnum ? "::" + layout.typeOf(column) : "");
            })
        .add(")");
  }

  public static Sql keyValues(Layout layout, List<? extends @Nullable String> values) {
    Iterator<? extends @Nullable String> value = values.iterator();
    Sql sql = Sql.of("(");
    return sql.each(
            layout.table().key(), ", ", column -> sql.value(value.next(), layout.typeOf(column)))
        .add(")");
  }

  private static void value(Sql sql, Row row, String column) {
    if (row.has(column)) {
      sql.value(row.get(column));
    } else {
      sql.add("DEFAULT");
    }
  }
}

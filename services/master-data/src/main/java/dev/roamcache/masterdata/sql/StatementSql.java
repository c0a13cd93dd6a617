package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.sql.parser.Depth;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes an administrator's bound {@link Statement} as SQL. Its constants stand in the text. */
final class StatementSql {
  private static final String TARGET = "t0";

  private final Dialect dialect;
  private final QuerySql query;
  private final TermSql terms;

  private StatementSql(Dialect dialect) {
    this.dialect = dialect;
    query = new QuerySql(dialect);
    terms = query.terms();
  }

  static Sql of(Statement statement, Dialect dialect) {
    StatementSql writer = new StatementSql(dialect);
    String body = Depth.guarding(() -> writer.body(statement));
    return Sql.of(writer.query.with() + body);
  }

  private String body(Statement statement) {
    List<Expr> shown = values(statement.columns());
    if (!(statement instanceof Statement.Write write)) {
      return query.select(statement.rows(), shown);
    }
    query.name(write.target().table(), write.target().slots(), TARGET);
    String table = dialect.table(write.target()) + " AS " + TARGET;
    String sql =
        write instanceof Statement.Insert insert
            ? insert(insert, table)
            : change((Statement.Change) write, table);
    return sql
        + SelectBlock.clause(
            "RETURNING",
            shown.stream()
                .map(value -> dialect.neutral().printed(terms.of(value), value.type()))
                .collect(Collectors.joining(", ")));
  }

  private String insert(Statement.Insert insert, String table) {
    List<Expr> values = values(insert.values());
    // DEFAULT can stand only in the INSERT's own VALUES.
    String rows =
        insert.rows() instanceof Rel.Values listed
                && !values.isEmpty()
                && values.equals(listed.slots())
            ? query.values(listed)
            : query.select(insert.rows(), values);
    String columns =
        insert.values().stream()
            .map(each -> Sql.quote(each.name()))
            .collect(Collectors.joining(", ", " (", ")"));
    String sql = "INSERT INTO " + table + (values.isEmpty() ? "" : columns) + " " + rows;
    Statement.Conflict conflict = insert.conflict();
    if (conflict == null) {
      return sql;
    }
    query.name(insert.target().table(), conflict.excluded(), "excluded");
    return sql
        + WriteSql.onConflict(conflict.named())
        + (conflict.set().isEmpty()
            ? " DO NOTHING"
            : " DO UPDATE SET "
                + settings(conflict.set())
                + " WHERE "
                + terms.of(conflict.where()));
  }

  /** Its rows are the target's, perhaps crossed with those of FROM, and then perhaps filtered. */
  private String change(Statement.Change change, String table) {
    List<Expr> conditions =
        change.rows() instanceof Rel.Filter filter ? filter.expressions() : List.of();
    Rel crossed = change.rows() instanceof Rel.Filter filter ? filter.input() : change.rows();
    BitSet needed =
        Reads.of(
                Stream.of(conditions, values(change.set()), values(change.columns()))
                    .flatMap(List::stream)
                    .toList())
            .slots();
    String others = crossed instanceof Rel.Join join ? query.entry(join.right(), needed) : "";
    return (change.set().isEmpty()
            ? "DELETE FROM " + table + SelectBlock.clause("USING", others)
            : "UPDATE "
                + table
                + " SET "
                + settings(change.set())
                + SelectBlock.clause("FROM", others))
        + SelectBlock.clause("WHERE", String.join(" AND ", terms.each(conditions)));
  }

  private String settings(List<Named> set) {
    return set.stream()
        .map(each -> Sql.quote(each.name()) + " = " + terms.of(each.value()))
        .collect(Collectors.joining(", "));
  }

  private static List<Expr> values(List<Named> columns) {
    return columns.stream().map(Named::value).toList();
  }
}

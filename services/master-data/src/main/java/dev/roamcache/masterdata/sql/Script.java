package dev.roamcache.masterdata.sql;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.roamcache.masterdata.capture.LogMessages;
import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.masterdata.catalog.Offer;
import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.masterdata.database.WriteSettings;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.value.Output;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Bound;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Relation;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An administrator's statements, bound to published tables and ready to run in order. */
public final class Script {
  private static final long MOST_RESULT_BYTES = 32 << 20;

  private final Map<String, Layout> layouts = new HashMap<>();
  private final List<Session.Work<Result>> statements = new ArrayList<>();
  private final Map<Table, Relation> relations = new HashMap<>();
  private final TypeSql types = new TypeSql();
  private final WriteSettings settings;
  private final Collating collating;
  private long resultBytes;

  /** A query's columns and rows, or how many rows a write changed; with RETURNING, all three. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Result(
      @Nullable List<String> columns,
      @Nullable List<List<@Nullable Object>> rows,
      @Nullable Long count) {}

  /** The details are those of the offers, in their order. */
  Script(
      String text,
      List<Offer> offers,
      List<TableDetails> details,
      WriteSettings settings,
      Collating collating) {
    this.settings = settings;
    this.collating = collating;
    for (int i = 0; i < offers.size(); i++) {
      Layout layout = offers.get(i).layout();
      Relation relation = Relation.of(layout.table(), details.get(i), 0);
      layouts.put(layout.table().id(), layout);
      relations.put(layout.table(), relation);
      types.add(layout, relation);
    }
    unwrapped(SqlParser.statements(text)).forEach(syntax -> statements.add(prepare(syntax)));
    if (statements.isEmpty()) {
      throw ErrorCode.INVALID.because("there is no statement to run");
    }
  }

  List<Result> run(Session session) throws SQLException {
    List<Result> results = new ArrayList<>();
    settings.begin(session);
    for (Session.Work<Result> statement : statements) {
      results.add(statement.run(session));
    }
    if (!settings.printAlike()) {
      // Deferred triggers run at the commit.
      session.execute(settings.enter());
    }
    return results;
  }

  /** BEGIN and COMMIT around the whole script say no more than is true anyway. */
  private static List<Syntax> unwrapped(List<Parsed> parsed) {
    List<Syntax> all = parsed.stream().map(Parsed::syntax).toList();
    boolean wrapped =
        all.size() > 1
            && all.get(0) == Syntax.Control.BEGIN
            && all.get(all.size() - 1) == Syntax.Control.COMMIT;
    return wrapped ? all.subList(1, all.size() - 1) : all;
  }

  private Session.Work<Result> prepare(Syntax syntax) {
    requireRunnable(syntax);
    PublishedSchema schema = new PublishedSchema(relations, types);
    Bound bound = Bound.of(syntax, schema, List.of());
    List<Named> columns = bound.statement().columns();
    if (!(syntax instanceof Syntax.Write)) {
      Sql sql =
          StatementSql.of(
              bound.statement(), new Dialect(layouts, types, collating, Neutral.NEEDLESS));
      return session -> new Result(names(columns), rows(session, sql, columns), null);
    }
    Session.Work<Result> write = prepare(bound, !schema.collated());
    return session -> settings.around(session, write);
  }

  private Session.Work<Result> prepare(Bound write, boolean mayBePlain) {
    List<Named> columns = write.statement().columns();
    Operation operation =
        mayBePlain && columns.isEmpty() ? Binder.plain(write, Clock.systemUTC()) : null;
    if (operation != null) {
      return session -> new Result(null, null, write(session, operation));
    }
    Sql sql =
        StatementSql.of(
            write.statement(), new Dialect(layouts, types, collating, Neutral.under(settings)));
    if (columns.isEmpty()) {
      return session -> new Result(null, null, session.execute(sql));
    }
    return session -> {
      List<List<@Nullable Object>> rows = rows(session, sql, columns);
      return new Result(names(columns), rows, (long) rows.size());
    };
  }

  private static void requireRunnable(Syntax syntax) {
    if (syntax instanceof Syntax.Control) {
      throw ErrorCode.UNSUPPORTED.because(
          "the statements run as one transaction, so " + syntax + " cannot stand among them");
    }
    if (syntax instanceof Syntax.Explain || syntax instanceof Syntax.IndexChange) {
      String name =
          syntax instanceof Syntax.Explain
              ? "EXPLAIN"
              : syntax instanceof Syntax.CreateIndex ? "CREATE INDEX" : "DROP INDEX";
      throw ErrorCode.UNSUPPORTED.because(
          name + " is supported only on a device; for the master's, use a PostgreSQL client");
    }
  }

  private static List<String> names(List<Named> columns) {
    return columns.stream().map(Named::name).toList();
  }

  private List<List<@Nullable Object>> rows(Session session, Sql sql, List<Named> columns)
      throws SQLException {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    session.stream(
        sql,
        row -> {
          resultBytes += Session.weight(row);
          if (resultBytes > MOST_RESULT_BYTES) {
            throw ErrorCode.LIMIT.because(
                "the answer passed its size limit at row " + rows.size() + "; use LIMIT");
          }
          List<@Nullable Object> values = new ArrayList<>(row.size());
          for (int i = 0; i < row.size(); i++) {
            values.add(Output.json(columns.get(i).value().type().kind(), row.get(i)));
          }
          return rows.add(values);
        });
    return rows;
  }

  private long write(Session session, Operation operation) throws SQLException {
    Layout layout = layout(operation.table());
    long count = 0;
    if (operation instanceof Operation.Insert insert) {
      for (Sql sql : WriteSql.insert(layout, insert)) {
        count += session.execute(sql);
      }
      return count;
    }
    Sql where = PredicateSql.of(((Operation.Selecting) operation).where(), layout, 0);
    session.queue(LogMessages.statement(operation));
    count =
        session.execute(
            operation instanceof Operation.Update update
                ? WriteSql.update(layout, update.set(), where)
                : WriteSql.delete(layout, where));
    session.execute(LogMessages.statementEnd());
    return count;
  }

  private Layout layout(String table) {
    return Objects.requireNonNull(layouts.get(table));
  }
}

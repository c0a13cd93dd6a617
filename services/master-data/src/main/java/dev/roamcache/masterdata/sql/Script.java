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
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An administrator's statements, bound to published tables and ready to run in order. */
public final class Script {
  private static final long MOST_RESULT_BYTES = 32 << 20;

  private final Map<String, Layout> layouts = new HashMap<>();
  private final List<Session.Work<Result>> statements = new ArrayList<>();
  private final WriteSettings settings;
  private long resultBytes;

  /** A query's columns and rows, or how many rows a write changed. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Result(
      @Nullable List<String> columns,
      @Nullable List<List<@Nullable Object>> rows,
      @Nullable Long count) {}

  Script(String text, List<Offer> offers, WriteSettings settings) {
    this.settings = settings;
    offers.forEach(offer -> layouts.put(offer.table().id(), offer.layout()));
    List<Table> tables = offers.stream().map(Offer::table).toList();
    Binder binder =
        new Binder(
            name -> Optional.ofNullable(name.among(tables)).orElseThrow(name::unknown),
            Parameters.NONE);
    for (Syntax syntax : unwrapped(SqlParser.statements(text))) {
      if (syntax instanceof Syntax.Write write) {
        Operation operation = binder.write(write);
        statements.add(
            session ->
                new Result(
                    null, null, settings.around(session, same -> write(session, operation))));
      } else {
        throw ErrorCode.UNSUPPORTED.because(
            "the statements run as one transaction, so " + syntax + " cannot stand among them");
      }
    }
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

package dev.roamcache.sql.parser;

import dev.roamcache.protocol.error.ErrorCode;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the SQL that Roamcache runs, and names what it does not.
 *
 * <p>It never backtracks, so time is linear in the input however that is nested. General SQL
 * parsers look ahead without bound on nested parentheses, and are too large for a phone.
 */
public final class SqlParser {
  private final Reading reading;
  private final Tokens tokens;

  private SqlParser(Tokens tokens) {
    this.tokens = tokens;
    reading = new Reading(tokens);
  }

  /** One or more statements, separated by semicolons. */
  public static List<Parsed> statements(String sql) {
    Tokens tokens = new Tokens(sql);
    List<Parsed> statements = new ArrayList<>();
    while (!tokens.atEnd()) {
      if (tokens.take(";")) {
        continue;
      }
      int start = tokens.peek().start();
      SqlParser parser = new SqlParser(tokens);
      Syntax syntax = Depth.guarding(parser::statement);
      statements.add(
          new Parsed(
              syntax, sql.substring(start, tokens.ahead(-1).end()), parser.reading.placeholders()));
      if (!tokens.atEnd() && !tokens.take(";")) {
        throw tokens.unexpected("the end of the statement");
      }
    }
    if (statements.isEmpty()) {
      throw ErrorCode.INVALID.because("there is no statement to run");
    }
    return statements;
  }

  /** Exactly one statement. */
  public static Parsed statement(String sql) {
    return only(statements(sql));
  }

  /** The statement, if there is no second. */
  public static Parsed only(List<Parsed> statements) {
    if (statements.size() > 1) {
      throw ErrorCode.INVALID.because("expected one statement, and found " + statements.size());
    }
    return statements.get(0);
  }

  /** A condition on its own, such as an access rule. */
  public static Term condition(String sql) {
    Tokens tokens = new Tokens(sql);
    Term term = Depth.guarding(new Reading(tokens)::term);
    if (!tokens.atEnd()) {
      throw tokens.unexpected("the end of the condition");
    }
    return term;
  }

  private Syntax statement() {
    if (tokens.take("EXPLAIN")) {
      if (tokens.at("ANALYZE", "VERBOSE")
          || (tokens.at("(") && !tokens.ahead(1).is("SELECT") && !tokens.ahead(1).is("("))) {
        throw tokens.unsupported("EXPLAIN with options");
      }
      return new Syntax.Explain(queryOrWrite());
    }
    if (tokens.take("CREATE", "INDEX")) {
      return index();
    }
    if (tokens.take("DROP", "INDEX")) {
      boolean lenient = tokens.take("IF", "EXISTS");
      return new Syntax.DropIndex(reading.from.table().name(), lenient);
    }
    if (tokens.at("CREATE", "DROP", "SET") || (tokens.at("ROLLBACK") && tokens.ahead(1).is("TO"))) {
      throw tokens.unsupported(tokens.peek().upper() + " " + tokens.ahead(1).upper());
    }
    if (tokens.take("START", "TRANSACTION")) {
      return Syntax.Control.BEGIN;
    }
    for (Syntax.Control control : Syntax.Control.values()) {
      if (tokens.take(control.name(), "TRANSACTION")
          || tokens.take(control.name(), "WORK")
          || tokens.take(control.name())) {
        return control;
      }
    }
    return queryOrWrite();
  }

  private Syntax queryOrWrite() {
    Query.With with = reading.queries.with();
    Syntax write = new WriteParser(reading, with).write();
    if (write == null && !tokens.at("SELECT", "VALUES", "TABLE", "(")) {
      throw tokens.unexpected("SELECT, INSERT INTO, UPDATE or DELETE FROM");
    }
    return write == null ? reading.queries.query(with) : write;
  }

  private Syntax index() {
    boolean lenient = tokens.take("IF", "NOT", "EXISTS");
    Name name = tokens.at("ON") ? null : tokens.name();
    tokens.expect("ON");
    TableName table = reading.from.table();
    if (!tokens.take("USING", "BTREE") && tokens.at("USING")) {
      throw tokens.unsupported("an index that is no B-tree");
    }
    tokens.expect("(");
    List<Name> columns = tokens.closed(tokens.list(this::indexed));
    if (tokens.at("WHERE", "INCLUDE")) {
      throw tokens.unsupported("an index with " + tokens.peek().upper());
    }
    return new Syntax.CreateIndex(name, table, columns, lenient);
  }

  /** A direction is passed over, since an index is read both ways. */
  private Name indexed() {
    int at = tokens.peek().start();
    if (reading.queries.sort().term() instanceof Term.Reference column && column.table() == null) {
      return column.column();
    }
    throw Place.unsupported("an index on an expression", at);
  }
}

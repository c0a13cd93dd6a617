package dev.roamcache.sql.parser;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads INSERT, UPDATE and DELETE. */
final class WriteParser {
  private final Reading reading;
  private final Tokens tokens;
  private final Query.With with;

  WriteParser(Reading reading, Query.With with) {
    this.reading = reading;
    this.with = with;
    tokens = reading.tokens;
  }

  /** The write that comes next, or null if none does. */
  Syntax.@Nullable Write write() {
    if (tokens.take("INSERT", "INTO")) {
      return insert();
    }
    boolean updates = tokens.take("UPDATE");
    if (!updates && !tokens.take("DELETE", "FROM")) {
      return null;
    }
    TableName table = reading.from.table();
    Name alias = reading.queries.alias();
    List<Syntax.Setting> set = updates ? settings() : List.of();
    List<From> from = tokens.take(updates ? "FROM" : "USING") ? reading.from.list() : List.of();
    Term where = reading.clause("WHERE");
    Syntax.Target target = target(table, alias);
    return updates
        ? new Syntax.Update(target, set, from, where)
        : new Syntax.Delete(target, from, where);
  }

  private Syntax.Target target(TableName table, @Nullable Name alias) {
    return new Syntax.Target(
        with, table, alias, tokens.take("RETURNING") ? reading.queries.items() : List.of());
  }

  private Syntax.Write insert() {
    TableName table = reading.from.table();
    Name alias = tokens.take("AS") ? tokens.label() : null;
    boolean subquery =
        tokens.ahead(1).is("SELECT") || tokens.ahead(1).is("WITH") || tokens.ahead(1).is("(");
    List<Name> columns = subquery ? List.of() : tokens.names();
    Query rows =
        tokens.take("DEFAULT", "VALUES")
            ? Query.of(new Query.Values(List.of(List.of())))
            : reading.queries.query();
    Syntax.OnConflict onConflict = tokens.at("ON") ? onConflict() : null;
    return new Syntax.Insert(target(table, alias), columns, rows, onConflict);
  }

  private Syntax.OnConflict onConflict() {
    int at = tokens.next().start();
    tokens.expect("CONFLICT");
    Name constraint = tokens.take("ON", "CONSTRAINT") ? tokens.label() : null;
    if (tokens.at("(") && (tokens.ahead(1).is("(") || tokens.ahead(2).is("("))) {
      throw tokens.unsupported("ON CONFLICT on an expression");
    }
    List<Name> columns = constraint == null ? tokens.names() : List.of();
    if (tokens.at("WHERE")) {
      throw tokens.unsupported("ON CONFLICT on a partial index");
    }
    tokens.expect("DO");
    if (tokens.take("NOTHING")) {
      return new Syntax.OnConflict(columns, constraint, List.of(), null, at);
    }
    tokens.expect("UPDATE");
    if (columns.isEmpty() && constraint == null) {
      throw Place.invalid("ON CONFLICT DO UPDATE must name the columns or the constraint", at);
    }
    return new Syntax.OnConflict(columns, constraint, settings(), reading.clause("WHERE"), at);
  }

  private List<Syntax.Setting> settings() {
    tokens.expect("SET");
    return tokens.list(this::setting).stream().flatMap(List::stream).toList();
  }

  private List<Syntax.Setting> setting() {
    int at = tokens.peek().start();
    boolean several = tokens.at("(");
    List<Name> columns = several ? tokens.names() : List.of(tokens.label());
    if (tokens.at("[")) {
      throw tokens.unsupported("an assignment to part of a value");
    }
    tokens.expect("=");
    Term value = reading.term();
    List<Term> values = several ? spread(value, columns, at) : List.of(value);
    return IntStream.range(0, columns.size())
        .mapToObj(i -> new Syntax.Setting(columns.get(i), values.get(i)))
        .toList();
  }

  /** A value for each column. */
  private static List<Term> spread(Term value, List<Name> columns, int at) {
    if (value instanceof Term.Construct row
        && row.kind() == Term.Construct.Kind.ROW
        && row.parts().size() == columns.size()) {
      return row.parts();
    }
    if (!(value instanceof Term.Subquery subquery) || subquery.kind() != Term.Subquery.Kind.VALUE) {
      throw Place.invalid("SET needs a row with a value for each of its columns", at);
    }
    Term row = new Term.Subquery(Term.Subquery.Kind.ROW, subquery.query(), subquery.spelling(), at);
    return IntStream.range(0, columns.size())
        .<Term>mapToObj(i -> new Term.Part(row, i, columns.size(), at))
        .toList();
  }
}

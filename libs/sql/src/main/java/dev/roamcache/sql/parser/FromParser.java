package dev.roamcache.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads FROM. */
final class FromParser {
  private final Reading reading;
  private final Tokens tokens;

  FromParser(Reading reading, Tokens tokens) {
    this.reading = reading;
    this.tokens = tokens;
  }

  List<From> list() {
    return tokens.list(() -> joins(entry()));
  }

  TableName table() {
    Name first = tokens.name();
    return tokens.take(".") ? new TableName(first, tokens.label()) : new TableName(null, first);
  }

  private From joins(From first) {
    From left = first;
    while (tokens.at("JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL")) {
      boolean natural = tokens.take("NATURAL");
      boolean cross = !natural && tokens.take("CROSS");
      From.Kind kind = cross || tokens.at("JOIN") ? From.Kind.INNER : kind();
      tokens.expect("JOIN");
      if (natural || cross) {
        left = new From.Joined(kind, left, entry(), null, List.of(), natural);
        continue;
      }
      From right = tokens.nested(() -> joins(entry()));
      Term on = reading.clause("ON");
      if (on == null && !(tokens.take("USING") && tokens.at("("))) {
        throw tokens.unexpected("ON or USING");
      }
      left = new From.Joined(kind, left, right, on, on == null ? tokens.names() : List.of(), false);
    }
    return left;
  }

  private From.Kind kind() {
    if (!tokens.at("INNER", "LEFT", "RIGHT", "FULL")) {
      throw tokens.unexpected("JOIN");
    }
    From.Kind kind = From.Kind.valueOf(tokens.next().upper());
    tokens.take("OUTER");
    return kind;
  }

  private From entry() {
    boolean lateral =
        (tokens.ahead(1).is("(") || tokens.ahead(2).is("(")) && tokens.take("LATERAL");
    if (tokens.take("(")) {
      return tokens.nested(() -> parenthesized(lateral));
    }
    if ((tokens.at("ROWS") && tokens.ahead(1).is("FROM"))
        || (tokens.at("ONLY") && tokens.ahead(1).type() == Token.Type.WORD)) {
      throw tokens.unsupported(tokens.at("ROWS") ? "ROWS FROM" : "ONLY");
    }
    tokens.take("pg_catalog", ".");
    if (tokens.atName() && tokens.ahead(1).is("(")) {
      return new From.Generated(reading.calls.call(), tokens.take("WITH", "ORDINALITY"), alias());
    }
    return new From.Stored(table(), alias());
  }

  private From parenthesized(boolean lateral) {
    if (reading.queries.starts()) {
      return new From.Derived(tokens.closed(reading.queries.query()), lateral, alias());
    }
    From inside = joins(entry());
    if (inside instanceof From.Derived first && first.alias() == null) {
      Query query = reading.queries.goesOn() ? reading.queries.after(first.query()) : first.query();
      return new From.Derived(tokens.closed(query), lateral, alias());
    }
    tokens.expect(")");
    From.Alias alias = alias();
    return alias == null ? inside : new From.Renamed(inside, alias);
  }

  private From.@Nullable Alias alias() {
    if (tokens.at("TABLESAMPLE")) {
      throw tokens.unsupported("TABLESAMPLE");
    }
    Name name = reading.queries.alias();
    if (name != null && tokens.at("(") && tokens.ahead(2).type() == Token.Type.WORD) {
      throw tokens.unsupported("a list of columns with their types");
    }
    return name == null ? null : new From.Alias(name, tokens.names());
  }
}

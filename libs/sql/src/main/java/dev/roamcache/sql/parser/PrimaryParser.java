package dev.roamcache.sql.parser;

import dev.roamcache.sql.parser.Term.Construct;
import dev.roamcache.sql.type.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what operators work on: literals, names, parentheses, CASE, casts and subscripts. */
public final class PrimaryParser {
  private static final Term NULL = new Term.Literal(Type.UNKNOWN, null);
  private static final Map<String, String> CLOCKS =
      Map.of(
          "CURRENT_TIMESTAMP",
          "timestamptz",
          "CURRENT_DATE",
          "date",
          "LOCALTIMESTAMP",
          "timestamp",
          "LOCALTIME",
          "time");

  private final Reading reading;
  private final Tokens tokens;

  PrimaryParser(Reading reading, Tokens tokens) {
    this.reading = reading;
    this.tokens = tokens;
  }

  /** A number typed as PostgreSQL types it: the narrowest of integer, bigint and numeric. */
  public static Term.Literal number(String text) {
    boolean whole =
        text.length() <= 20 && text.chars().allMatch(c -> c == '-' || Character.isDigit(c));
    int bits = whole ? new BigInteger(text).bitLength() : Integer.MAX_VALUE;
    return new Term.Literal(bits <= 31 ? Type.INT4 : bits <= 63 ? Type.INT8 : Type.NUMERIC, text);
  }

  Term suffixed() {
    Term term = primary();
    while (true) {
      int at = tokens.peek().start();
      if (tokens.take("::")) {
        term = cast(term);
      } else if (tokens.at("[")) {
        term = subscripts(term, at);
      } else if (tokens.ahead(-1).is(")") && tokens.take(".")) {
        if (tokens.at("*")) {
          throw tokens.unsupported("(value).*");
        }
        term = new Term.Field(term, tokens.label(), at);
      } else {
        return term;
      }
    }
  }

  private Term cast(Term term) {
    TypeName type = TypeName.read(tokens);
    reading.cast(List.of(term), type.array() ? Placeholder.Role.ARRAY : Placeholder.Role.PLAIN);
    return new Term.Cast(term, type);
  }

  private Term subscripts(Term term, int at) {
    List<Term> parts = new ArrayList<>(List.of(term));
    while (tokens.take("[")) {
      parts.add(tokens.at(":") ? number(String.valueOf(Integer.MIN_VALUE)) : reading.term());
      if (tokens.take(":")) {
        parts.add(tokens.at("]") ? number(String.valueOf(Integer.MAX_VALUE)) : reading.term());
        tokens.expect("]");
        if (parts.size() > 3 || tokens.at("[")) {
          throw Place.unsupported("a slice in several dimensions", at);
        }
        return new Construct(Construct.Kind.SLICE, parts, at);
      }
      tokens.expect("]");
    }
    return new Construct(Construct.Kind.ELEMENT, parts, at);
  }

  /** What stands between a parenthesis that was just read and its match: terms, or one subquery. */
  List<Term> parenthesized() {
    int mark = tokens.mark();
    int at = tokens.peek().start();
    Query query;
    if (reading.queries.starts()) {
      query = reading.queries.query();
    } else {
      List<Term> terms = tokens.list(reading::term);
      if (terms.size() > 1
          || !(terms.get(0) instanceof Term.Subquery first)
          || !reading.queries.goesOn()) {
        return tokens.closed(terms);
      }
      query = reading.queries.after(first.query());
    }
    return tokens.closed(
        List.of(new Term.Subquery(Term.Subquery.Kind.VALUE, query, tokens.spelling(mark), at)));
  }

  private Term primary() {
    Token token = tokens.peek();
    int at = token.start();
    if (token.type() == Token.Type.NUMBER) {
      return number(tokens.next().text());
    }
    if (token.type() == Token.Type.STRING) {
      return new Term.Literal(Type.UNKNOWN, tokens.next().text());
    }
    if (token.type() == Token.Type.NAMED_PARAMETER) {
      return new Term.Named(tokens.next().text());
    }
    if (token.type() == Token.Type.NUMBERED_PARAMETER || token.is("?")) {
      return reading.placeholder(tokens.next());
    }
    if (tokens.take("(")) {
      List<Term> terms = parenthesized();
      return terms.size() == 1 ? terms.get(0) : new Construct(Construct.Kind.ROW, terms, at);
    }
    Term keyed = token.type() == Token.Type.WORD ? keyword(token) : null;
    return keyed != null ? keyed : named(at);
  }

  private @Nullable Term keyword(Token word) {
    int at = word.start();
    if (tokens.at("NULL", "DEFAULT")) {
      return tokens.next().is("NULL") ? NULL : new Term.Default(at);
    }
    if (tokens.at("TRUE", "FALSE")) {
      return new Term.Literal(Type.BOOL, tokens.next().text());
    }
    if (tokens.take("CASE")) {
      return choice(at);
    }
    if (tokens.take("CAST", "(")) {
      Term term = reading.term();
      tokens.expect("AS");
      return tokens.closed(cast(term));
    }
    if (tokens.take("ROW", "(")) {
      return tokens.closed(
          new Construct(
              Construct.Kind.ROW, tokens.at(")") ? List.of() : tokens.list(reading::term), at));
    }
    if (tokens.take("ARRAY", "[")) {
      return array(at);
    }
    if (tokens.take("EXISTS", "(") || tokens.take("ARRAY", "(")) {
      int mark = tokens.mark() - 2;
      Query query = reading.queries.query();
      return tokens.closed(
          new Term.Subquery(
              Term.Subquery.Kind.valueOf(word.upper()), query, tokens.spelling(mark), at));
    }
    if (tokens.at("CURRENT_TIME", "CURRENT_USER", "SESSION_USER")) {
      throw tokens.unsupported(word.upper());
    }
    String clock = CLOCKS.get(word.upper());
    if (clock == null) {
      return null;
    }
    tokens.next();
    List<Integer> digits = tokens.take("(") ? tokens.closed(List.of(precision())) : List.of();
    return new Term.Titled(
        new Term.Cast(Term.Call.plain("now", at), new TypeName(clock, digits, false, at)),
        word.text().toLowerCase(Locale.ROOT));
  }

  private int precision() {
    if (!tokens.peek().text().matches("\\d")) {
      throw tokens.unexpected("a number of digits");
    }
    return Integer.parseInt(tokens.next().text());
  }

  private Term named(int at) {
    if (tokens.ahead(1).is("(") && (tokens.atName() || tokens.at("LEFT", "RIGHT"))) {
      return reading.calls.call();
    }
    if (!tokens.atName()) {
      throw tokens.unexpected("a value or a column");
    }
    if (tokens.ahead(1).type() == Token.Type.STRING
        || (tokens.at("TIMESTAMP", "TIME")
            && tokens.ahead(2).is("TIME")
            && tokens.ahead(1).upper().startsWith("WITH"))
        || (tokens.at("DOUBLE") && tokens.ahead(1).is("PRECISION"))) {
      return typed();
    }
    Name table = null;
    Name last = tokens.name();
    while (tokens.take(".")) {
      if (tokens.take("*")) {
        return new Term.Star(last);
      }
      if (tokens.ahead(1).is("(")) {
        if (!last.folded().equals("pg_catalog")) {
          throw Place.unsupported("the function " + last.text() + "." + tokens.peek().text(), at);
        }
        return reading.calls.call();
      }
      table = last;
      last = tokens.label();
    }
    return new Term.Reference(table, last, at);
  }

  /** A type's name and a string, as in {@code date '2024-02-29'}. */
  private Term typed() {
    TypeName type = TypeName.read(tokens);
    if (tokens.peek().type() != Token.Type.STRING) {
      throw tokens.unexpected("a string");
    }
    String text = tokens.next().text();
    if (type.name().equals("interval")
        && tokens.at("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND")) {
      if (!text.matches(tokens.at("SECOND") ? "\\s*[+-]?[\\d.]+\\s*" : "\\s*[+-]?\\d+\\s*")
          || tokens.ahead(1).is("TO")) {
        throw tokens.unsupported("a field after an interval that is not one whole number");
      }
      text += " " + tokens.next().text();
    }
    boolean padded = type.name().equals("bpchar");
    return new Term.Cast(
        new Term.Literal(Type.UNKNOWN, text), padded ? TypeName.of("bpchar", type.at()) : type);
  }

  private Term array(int at) {
    List<Term> items =
        tokens.at("]")
            ? List.of()
            : tokens.list(() -> tokens.take("[") ? tokens.nested(() -> array(at)) : reading.term());
    tokens.expect("]");
    return new Construct(Construct.Kind.ARRAY, items, at);
  }

  private Term choice(int at) {
    List<Term> parts = new ArrayList<>();
    boolean searched = tokens.at("WHEN");
    if (!searched) {
      parts.add(reading.term());
    }
    tokens.expect("WHEN");
    do {
      parts.add(reading.term());
      tokens.expect("THEN");
      parts.add(reading.term());
    } while (tokens.take("WHEN"));
    parts.add(tokens.take("ELSE") ? reading.term() : NULL);
    tokens.expect("END");
    return new Construct(searched ? Construct.Kind.CASE : Construct.Kind.SWITCH, parts, at);
  }
}

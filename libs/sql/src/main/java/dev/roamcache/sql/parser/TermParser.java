package dev.roamcache.sql.parser;

import dev.roamcache.sql.parser.Term.Construct;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** Reads the operators of expressions, with PostgreSQL's precedence. */
final class TermParser {
  private static final Set<String> COMPARISONS = Set.of("=", "<>", "!=", "<", "<=", ">", ">=");
  private static final Set<String> OTHERS =
      Set.of(
          "|| -> ->> #> #>> #- @> <@ && ~ ~* !~ !~* ~~ ~~* !~~ !~~* << >> ^@ @@ & | # ?"
              .split(" "));

  private static final Set<String> ON_ARRAYS = Set.of("@>", "<@", "&&", "?|", "?&", "#>", "#>>");

  /** The symbols that join two terms, from the loosest to the tightest. */
  private static final List<Set<String>> INFIX =
      List.of(OTHERS, Set.of("+", "-"), Set.of("*", "/", "%"), Set.of("^"));

  private final Reading reading;
  private final Tokens tokens;

  TermParser(Reading reading, Tokens tokens) {
    this.reading = reading;
    this.tokens = tokens;
  }

  Term term() {
    return tokens.nested(() -> chain(Construct.Kind.OR));
  }

  /** A term with no keyword operator, as stands before the IN of {@code position}. */
  Term operand() {
    return tokens.nested(() -> infix(0));
  }

  private Term chain(Construct.Kind kind) {
    int at = tokens.peek().start();
    List<Term> operands = new ArrayList<>();
    do {
      operands.add(kind == Construct.Kind.OR ? chain(Construct.Kind.AND) : negation());
    } while (tokens.take(kind.name()));
    return operands.size() == 1 ? operands.get(0) : new Construct(kind, operands, at);
  }

  private Term negation() {
    if (tokens.take("NOT")) {
      return construct(Construct.Kind.NOT, tokens.nested(this::negation));
    }
    Term term = comparison(membership());
    while (tokens.at("IS", "ISNULL", "NOTNULL")) {
      Token word = tokens.next();
      term =
          comparison(
              word.is("IS") ? test(term, tokens.take("NOT")) : isNull(term, word.is("NOTNULL")));
    }
    return term;
  }

  private Term isNull(Term term, boolean not) {
    return construct(not ? Construct.Kind.IS_NOT_NULL : Construct.Kind.IS_NULL, term);
  }

  private Term test(Term term, boolean not) {
    if (tokens.take("NULL")) {
      return isNull(term, not);
    }
    if (tokens.take("UNKNOWN")) {
      return isNull(construct(Construct.Kind.NOT, term), not);
    }
    if (tokens.at("TRUE", "FALSE")) {
      return negatedIf(
          not, construct(Construct.Kind.IS_TRUE, negatedIf(tokens.next().is("FALSE"), term)));
    }
    if (tokens.at("JSON", "DOCUMENT", "NORMALIZED")) {
      throw tokens.unsupported("IS " + tokens.peek().upper());
    }
    if (!tokens.take("DISTINCT", "FROM")) {
      throw tokens.unexpected("NULL, TRUE, FALSE or DISTINCT FROM");
    }
    return negatedIf(not, construct(Construct.Kind.IS_DISTINCT, term, comparison(membership())));
  }

  private Term comparison(Term left) {
    if (!atSymbol(COMPARISONS)) {
      return left;
    }
    Token symbol = tokens.next();
    return applied(
        left,
        symbol.is("!=") ? "<>" : symbol.text(),
        symbol.start(),
        () -> tokens.at("NOT") ? tokens.nested(this::negation) : membership());
  }

  private Term membership() {
    Term term = infix(0);
    int at = tokens.peek().start();
    if (tokens.take("OVERLAPS")) {
      List<Term> bounds = new ArrayList<>(pair(term, at));
      bounds.addAll(pair(infix(0), at));
      return Term.Call.plain("overlaps", at, bounds.toArray(new Term[0]));
    }
    boolean not = tokens.take("NOT");
    if (tokens.take("BETWEEN")) {
      return negatedIf(not, between(term, at));
    }
    if (tokens.at("LIKE", "ILIKE")) {
      String symbol = (not ? "!" : "") + (tokens.next().is("LIKE") ? "~~" : "~~*");
      return applied(term, symbol, at, () -> pattern("like_escape", at));
    }
    if (tokens.take("SIMILAR", "TO")) {
      return operation(not ? "!~" : "~", at, term, pattern("similar_to_escape", at));
    }
    if (tokens.take("IN")) {
      return negatedIf(not, in(term, at));
    }
    if (not) {
      throw tokens.unexpected("BETWEEN, IN or LIKE");
    }
    return term;
  }

  private static List<Term> pair(Term term, int at) {
    if (term instanceof Construct row
        && row.kind() == Construct.Kind.ROW
        && row.parts().size() == 2) {
      return row.parts();
    }
    throw Place.invalid("OVERLAPS takes a start and an end on each side", at);
  }

  private Term between(Term term, int at) {
    boolean symmetric = tokens.take("SYMMETRIC");
    tokens.take("ASYMMETRIC");
    Term low = infix(0);
    tokens.expect("AND");
    Term high = infix(0);
    BinaryOperator<Term> within =
        (a, b) ->
            construct(
                Construct.Kind.AND, operation(">=", at, term, a), operation("<=", at, term, b));
    return symmetric
        ? construct(Construct.Kind.OR, within.apply(low, high), within.apply(high, low))
        : within.apply(low, high);
  }

  private Term pattern(String escaper, int at) {
    Term pattern = infix(0);
    if (tokens.take("ESCAPE")) {
      return Term.Call.plain(escaper, at, pattern, infix(0));
    }
    return escaper.equals("like_escape") ? pattern : Term.Call.plain(escaper, at, pattern);
  }

  private Term in(Term term, int at) {
    tokens.expect("(");
    List<Term> listed = reading.primaries.parenthesized();
    if (listed.size() == 1
        && listed.get(0) instanceof Term.Subquery rows
        && rows.kind() == Term.Subquery.Kind.VALUE) {
      return new Term.Quantified(term, "=", false, rows, at);
    }
    List<Term> parts = new ArrayList<>(List.of(term));
    parts.addAll(reading.cast(listed, Placeholder.Role.LISTED));
    return new Construct(Construct.Kind.IN, parts, at);
  }

  /** Reads the right side of an operator, which may start with ANY or ALL. */
  private Term applied(Term left, String symbol, int at, Supplier<Term> right) {
    if (!tokens.at("ANY", "SOME", "ALL") || !tokens.ahead(1).is("(")) {
      return operation(symbol, at, left, right.get());
    }
    boolean all = tokens.next().is("ALL");
    tokens.next();
    List<Term> inside = reading.primaries.parenthesized();
    if (inside.size() != 1) {
      throw Place.invalid("ANY and ALL take one array or subquery", at);
    }
    reading.cast(inside, Placeholder.Role.ARRAY);
    return new Term.Quantified(left, symbol, all, inside.get(0), at);
  }

  private Term infix(int level) {
    if (level == INFIX.size()) {
      return zoned();
    }
    Term term = infix(level + 1);
    while (atSymbol(INFIX.get(level))) {
      int at = tokens.peek().start();
      term = applied(term, symbol(), at, () -> infix(level + 1));
      if (level >= 1 && term instanceof Term.Operation sum) {
        reading.cast(sum.operands(), Placeholder.Role.ARITHMETIC);
      } else if (term instanceof Term.Operation test && ON_ARRAYS.contains(test.symbol())) {
        reading.cast(test.operands(), Placeholder.Role.ARRAY);
      }
    }
    return term;
  }

  /** After an operand a question mark is no parameter. JDBC code doubles it. */
  private String symbol() {
    Token first = tokens.next();
    if (!first.is("?")) {
      return first.text();
    }
    if (touches("?")) {
      tokens.next();
    }
    return touches("|") || touches("&") ? "?" + tokens.next().text() : "?";
  }

  private boolean touches(String symbol) {
    return tokens.peek().is(symbol) && tokens.peek().start() == tokens.ahead(-1).end();
  }

  private Term zoned() {
    Term term = collated();
    for (int at = tokens.peek().start();
        tokens.take("AT", "TIME", "ZONE");
        at = tokens.peek().start()) {
      reading.cast(List.of(term), Placeholder.Role.COMPUTED);
      term = Term.Call.plain("timezone", at, collated(), term);
    }
    return term;
  }

  private Term collated() {
    Term term = signed();
    while (tokens.take("COLLATE")) {
      int at = tokens.peek().start();
      Name name = tokens.label();
      term = new Term.Collate(term, tokens.take(".") ? tokens.label() : name, at);
    }
    return term;
  }

  private Term signed() {
    int at = tokens.peek().start();
    if (tokens.at("-")
        && tokens.ahead(1).type() == Token.Type.NUMBER
        && !tokens.ahead(2).is("::")) {
      return PrimaryParser.number(tokens.next().text() + tokens.next().text());
    }
    if (tokens.at("+", "-")) {
      return operation(tokens.next().text(), at, tokens.nested(this::signed));
    }
    if (tokens.at("~", "@", "|/", "||/")) {
      return operation(tokens.next().text(), at, tokens.nested(() -> infix(1)));
    }
    return reading.primaries.suffixed();
  }

  private boolean atSymbol(Set<String> symbols) {
    return tokens.peek().type() == Token.Type.SYMBOL && symbols.contains(tokens.peek().text());
  }

  private static Term operation(String symbol, int at, Term... operands) {
    return new Term.Operation(symbol, List.of(operands), at);
  }

  private Term negatedIf(boolean not, Term term) {
    return not ? construct(Construct.Kind.NOT, term) : term;
  }

  private Term construct(Construct.Kind kind, Term... parts) {
    return new Construct(kind, List.of(parts), tokens.ahead(-1).start());
  }
}

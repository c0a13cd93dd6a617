package dev.roamcache.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parsers of one statement, which call each other, and what they have found in it. */
final class Reading {
  final Tokens tokens;
  final TermParser terms;
  final PrimaryParser primaries;
  final CallParser calls;
  final QueryParser queries;
  final FromParser from;

  private final List<Placeholder> placeholders = new ArrayList<>();
  private final int start;
  private int unnumbered;

  Reading(Tokens tokens) {
    this.tokens = tokens;
    start = tokens.peek().start();
    terms = new TermParser(this, tokens);
    primaries = new PrimaryParser(this, tokens);
    calls = new CallParser(this, tokens);
    queries = new QueryParser(this, tokens);
    from = new FromParser(this, tokens);
  }

  Term term() {
    return terms.term();
  }

  @Nullable Term clause(String keyword) {
    return tokens.take(keyword) ? term() : null;
  }

  Term placeholder(Token token) {
    boolean numbered = token.type() == Token.Type.NUMBERED_PARAMETER;
    int parameter = numbered ? Integer.parseInt(token.text()) - 1 : unnumbered++;
    if (parameter < 0 || unnumbered != (numbered ? 0 : placeholders.size() + 1)) {
      throw Place.invalid("write every parameter as ?, or number them all from $1", token.start());
    }
    placeholders.add(
        new Placeholder(
            parameter, token.start() - start, token.end() - start, Placeholder.Role.PLAIN));
    return new Term.Positional(placeholders.size() - 1);
  }

  /** Gives a role to those of the terms that are placeholders. */
  List<Term> cast(List<Term> terms, Placeholder.Role role) {
    for (Term term : terms) {
      if (term instanceof Term.Positional positional) {
        Placeholder was = placeholders.get(positional.place());
        placeholders.set(
            positional.place(), new Placeholder(was.parameter(), was.start(), was.end(), role));
      }
    }
    return terms;
  }

  List<Placeholder> placeholders() {
    return List.copyOf(placeholders);
  }
}

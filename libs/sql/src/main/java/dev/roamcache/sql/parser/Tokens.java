package dev.roamcache.sql.parser;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.wire.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A cursor over tokens, and the errors that name the one it stands on. */
final class Tokens {
  private static final Set<String> RESERVED =
      words(
          "ALL AND ANY AS ASC BETWEEN CASE CAST CROSS DEFAULT DESC DISTINCT ELSE END EXCEPT FALSE FETCH FOR FROM FULL GROUP HAVING ILIKE IN INNER INTERSECT INTO IS JOIN LEFT LIKE LIMIT NATURAL NOT NULL OFFSET ON OR ORDER RETURNING RIGHT SELECT SET SIMILAR THEN TRUE UNION USING WHEN WHERE WINDOW WITH COLLATE");
  private static final Set<String> UNSUPPORTED =
      words(
          "ALTER ANALYZE CALL COMMENT COPY CREATE CYCLE DECLARE DO DROP EXECUTE FOR GRANT INTO LISTEN LOCK MERGE NOTIFY OVERRIDING PREPARE REINDEX RELEASE REVOKE SAVEPOINT SEARCH SHOW TABLESAMPLE TRUNCATE VACUUM VARIADIC =>");

  private final List<Token> tokens;
  private int at;
  private int depth;

  Tokens(String sql) {
    tokens = Lexer.tokens(sql);
  }

  private static Set<String> words(String list) {
    return Set.copyOf(Arrays.asList(list.split(" ")));
  }

  Token peek() {
    return ahead(0);
  }

  Token ahead(int distance) {
    return tokens.get(Math.min(Math.max(0, at + distance), tokens.size() - 1));
  }

  Token next() {
    Token token = peek();
    at++;
    return token;
  }

  boolean atEnd() {
    return peek().type() == Token.Type.END;
  }

  /** Consumes these keywords if they all come next. */
  boolean take(String... keywords) {
    for (int i = 0; i < keywords.length; i++) {
      if (!ahead(i).is(keywords[i])) {
        return false;
      }
    }
    at += keywords.length;
    return true;
  }

  void expect(String keyword) {
    if (!take(keyword)) {
      throw unexpected(keyword);
    }
  }

  /** Reads something that may nest without end. */
  <T> T nested(Supplier<T> inner) {
    if (++depth > Limits.PREDICATE_DEPTH) {
      throw ErrorCode.LIMIT.because(
          "the statement nests deeper than " + Limits.PREDICATE_DEPTH + " levels");
    }
    T read = inner.get();
    depth--;
    return read;
  }

  /** Whether one of these keywords comes next. */
  boolean at(String... keywords) {
    return Stream.of(keywords).anyMatch(peek()::is);
  }

  /** Gives back what was read, once its closing parenthesis has been. */
  <T> T closed(T read) {
    expect(")");
    return read;
  }

  /** Names in parentheses; none if no parenthesis comes next. */
  List<Name> names() {
    return take("(") ? closed(list(this::label)) : List.of();
  }

  /** The same for all stretches of tokens that differ only in spacing and letter case. */
  String spelling(int from) {
    return tokens.subList(from, at).stream()
        .map(
            token ->
                token.type().ordinal()
                    + (token.type() == Token.Type.WORD ? token.upper() : token.text())
                    + (token.is("?") ? token.start() : ""))
        .collect(Collectors.joining("\0"));
  }

  int mark() {
    return at;
  }

  Failure unsupported(String what) {
    return Place.unsupported(what, peek().start());
  }

  boolean atName() {
    return peek().type() == Token.Type.QUOTED_NAME
        || (peek().type() == Token.Type.WORD && !RESERVED.contains(peek().upper()));
  }

  Name name() {
    if (!atName()) {
      throw unexpected("a name");
    }
    return label();
  }

  /** A name in a place where keywords are names too. */
  Name label() {
    if (peek().type() != Token.Type.WORD && peek().type() != Token.Type.QUOTED_NAME) {
      throw unexpected("a name");
    }
    Token token = next();
    return new Name(token.text(), token.type() == Token.Type.QUOTED_NAME);
  }

  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (take(","));
    return items;
  }

  Failure unexpected(String expected) {
    Token token = peek();

    if (token.is(token.text()) && UNSUPPORTED.contains(token.upper())) {
      return unsupported(token.upper());
    }
    String found =
        atEnd() ? "the end of the statement" : Input.quoted(token.text()) + Place.of(token.start());
    return ErrorCode.INVALID.because("syntax error at " + found + ": expected " + expected);
  }
}

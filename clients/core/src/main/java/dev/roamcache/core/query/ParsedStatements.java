package dev.roamcache.core.query;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.SqlParser;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Parses SQL, and remembers the short statements that an application runs again and again. */
public final class ParsedStatements {
  private static final int MOST_KEPT = 512;
  private static final int LONGEST_KEPT = 2000;
  private static final Map<String, List<Parsed>> KEPT = new ConcurrentHashMap<>();

  private ParsedStatements() {}

  public static List<Parsed> all(String sql) {
    List<Parsed> known = KEPT.get(sql);
    if (known != null) {
      return known;
    }
    List<Parsed> statements = SqlParser.statements(sql);
    if (KEPT.size() >= MOST_KEPT) {
      KEPT.clear();
    }
    if (sql.length() <= LONGEST_KEPT) {
      KEPT.put(sql, statements);
    }
    return statements;
  }

  public static Parsed one(String sql) {
    return SqlParser.only(all(sql));
  }

  /** The statement, if it is a SELECT. */
  public static Parsed query(Parsed statement) {
    if (!(statement.syntax() instanceof Query)) {
      throw ErrorCode.INVALID.because(
          "expected a SELECT, and found " + Input.quoted(statement.text()));
    }
    return statement;
  }

  /** One statement's text with its parameters written out. */
  public static String inline(String sql, List<@Nullable Object> parameters) {
    Parsed statement = one(sql);
    requireParameters(statement.parameters(), parameters);
    return Parameters.of(parameters).inline(statement);
  }

  public static void requireParameters(int expected, List<@Nullable Object> parameters) {
    if (expected != parameters.size()) {
      throw ErrorCode.INVALID.because(
          "the SQL takes " + expected + " parameters, and was given " + parameters.size());
    }
  }
}

package dev.roamcache.jdbc;

import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of one SQL text, with RETURNING added to the writes if keys are wanted. */
record Script(List<Parsed> statements, boolean wantsKeys) {
  private static final int MOST_KEPT = 512;
  private static final int LONGEST_KEPT = 4000;
  private static final Map<String, List<Parsed>> KEPT = new ConcurrentHashMap<>();

  /**
   * Parses SQL.
   *
   * @param keys the select list of the generated keys, or null for none
   */
  static Script of(@Nullable String sql, @Nullable String keys) throws SQLException {
    if (sql == null) {
      throw Errors.of(Errors.BAD_ARGUMENT, "the SQL is null");
    }
    List<Parsed> statements = parse(sql);
    if (keys == null) {
      return new Script(statements, false);
    }
    List<Parsed> returning = new ArrayList<>();
    for (Parsed each : statements) {
      boolean lacks = each.syntax() instanceof Syntax.Write && !each.givesRows();
      returning.add(lacks ? parse(each.text() + " RETURNING " + keys).get(0) : each);
    }
    return new Script(returning, true);
  }

  static @Nullable String keys(int choice) throws SQLException {
    return switch (choice) {
      case Statement.RETURN_GENERATED_KEYS -> "*";
      case Statement.NO_GENERATED_KEYS -> null;
      default ->
          throw Errors.of(
              Errors.BAD_ARGUMENT,
              "expected RETURN_GENERATED_KEYS or NO_GENERATED_KEYS, and found " + choice);
    };
  }

  static @Nullable String keys(String @Nullable [] columns) {
    if (columns == null || columns.length == 0) {
      return null;
    }
    return Stream.of(columns)
        .map(name -> name.equals("*") ? name : '"' + name.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(", "));
  }

  static @Nullable String keys(int @Nullable [] columns) throws SQLException {
    if (columns != null && columns.length > 0) {
      throw Errors.unsupported("choosing generated keys by column number");
    }
    return null;
  }

  int parameters() {
    return statements.stream().mapToInt(Parsed::parameters).sum();
  }

  /** Gives each statement its share of the values. */
  List<Command> bind(List<@Nullable Object> values) throws SQLException {
    if (values.size() != parameters()) {
      throw Errors.of("07001", "the SQL has parameters, so it needs a PreparedStatement");
    }
    List<Command> commands = new ArrayList<>(statements.size());
    int used = 0;
    for (Parsed each : statements) {
      commands.add(
          new Command(
              each,
              values.subList(used, used + each.parameters()),
              wantsKeys && each.syntax() instanceof Syntax.Write));
      used += each.parameters();
    }
    return commands;
  }

  private static List<Parsed> parse(String sql) throws SQLException {
    List<Parsed> statements = KEPT.get(sql);
    if (statements != null) {
      return statements;
    }
    try {
      statements = SqlParser.statements(sql);
    } catch (Failure e) {
      throw Errors.of(e);
    }
    if (KEPT.size() >= MOST_KEPT) {
      KEPT.clear();
    }
    if (sql.length() <= LONGEST_KEPT) {
      KEPT.put(sql, statements);
    }
    return statements;
  }
}

package dev.roamcache.systemtests.queries;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A random table of awkward values, and random SQL for it. */
final class RandomSql {
  private static final int KEYS = 40;
  private static final List<String> OPERATORS = List.of("=", "<>", "<", "<=", ">", ">=");
  private static final List<String> PATTERNS =
      List.of("'a%'", "'%b'", "'_'", "'%\\%%'", "'a_%'", "'%'", "''", "'%😀%'", "'\\\\%'");

  private record Type(String sql, List<String> values) {
    Type(String sql, String... values) {
      this(sql, List.of(values));
    }

    boolean isText() {
      return sql.contains("COLLATE");
    }

    boolean isExact() {
      return sql.contains("int") || sql.startsWith("numeric");
    }
  }

  private final Random random;
  private final String table;
  private final boolean compositeKey;
  private final Map<String, Type> columns = new LinkedHashMap<>();

  RandomSql(Random random, String table) {
    this.random = random;
    this.table = table;
    compositeKey = random.nextBoolean();
    List<Type> types = types(table + "_mood");
    columns.put("n", types.get(0));
    for (int i = 0; i < 5; i++) {
      columns.put(i == 0 ? "\"Odd \"\"name\"" : "c" + i, pick(types));
    }
  }

  private static List<Type> types(String enumType) {
    return List.of(
        new Type("int", "0", "1", "2", "3", "5", "8", "-1", "13", "2.5"),
        new Type("smallint", "0", "1", "7", "-7", "300"),
        new Type("bigint", "9007199254740992", "9007199254740993", "-9007199254740993", "0", "1"),
        new Type(
            "numeric",
            "1.0",
            "1.00",
            "10",
            "123.3",
            "-0.001",
            "12345678901234567890.123456789",
            "12345678901234567890.123456788",
            "'NaN'"),
        new Type("numeric(8,2)", "0", "1.005", "9.99", "10.0", "-3.5"),
        new Type("real", "0.1", "0.5", "16777217", "'-0'", "0", "'NaN'", "'Infinity'", "1e-20"),
        new Type(
            "double precision",
            "0.1",
            "0.30000000000000004",
            "0.3",
            "1e100",
            "'-Infinity'",
            "'NaN'",
            "'-0'",
            "2"),
        new Type(
            "text COLLATE \"C\"",
            "''",
            "'a'",
            "'A'",
            "'ab'",
            "'a b'",
            "'it''s'",
            "'50%'",
            "'\\n'",
            "'é'",
            "'😀'",
            "'\uffee'",
            "'NULL'",
            "'a\nb'"),
        new Type("char(3) COLLATE \"C\"", "''", "'a'", "'a '", "'ab'", "'abb'", "'é'"),
        new Type("boolean", "true", "false"),
        new Type(
            "uuid",
            "'00000000-0000-0000-0000-000000000000'",
            "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'",
            "'7fffffff-ffff-ffff-ffff-ffffffffffff'"),
        new Type(
            "date",
            "'2024-02-29'",
            "'2024-03-01'",
            "'1969-12-31'",
            "'0044-03-15 BC'",
            "'12000-01-01'",
            "'infinity'"),
        new Type("time", "'00:00'", "'12:00:00.5'", "'23:59:59.99999'", "'24:00:00'"),
        new Type(
            "timestamp",
            "'2024-03-31 02:30:00'",
            "'2024-03-31T02:30:00.000001'",
            "'1999-12-31'",
            "'-infinity'"),
        new Type(
            "timestamptz",
            "'2024-01-01 00:00:00+00'",
            "'2024-01-01 05:30:00+05:30'",
            "'2023-12-31 23:59:59.5-01'",
            "'1900-01-01 00:00Z'",
            "'infinity'"),
        new Type("bytea", "'\\x'", "'\\x00'", "'\\x00ff'", "'\\x80'", "'abc'"),
        new Type(enumType, "'sad'", "'ok'", "'happy'"));
  }

  String create() {
    String definitions =
        columns.entrySet().stream()
            .map(column -> column.getKey() + " " + column.getValue().sql())
            .collect(Collectors.joining(", "));
    return "CREATE TYPE %s_mood AS ENUM ('sad', 'ok', 'happy'); CREATE TABLE %s (id int NOT NULL, part int NOT NULL, %s, PRIMARY KEY (%s))"
            .formatted(table, table, definitions, compositeKey ? "part, id" : "id")
        + Stream.generate(
                () -> "; CREATE INDEX ON %s (%s, %s)".formatted(table, column(), column()))
            .limit(random.nextInt(3) * 3L)
            .collect(Collectors.joining());
  }

  String insert() {
    return "INSERT INTO %s VALUES (%d, %d, %s)"
        .formatted(
            table,
            random.nextInt(KEYS),
            random.nextInt(2),
            columns.keySet().stream().map(this::valueOrNull).collect(Collectors.joining(", ")));
  }

  String write() {
    String column = column();
    return switch (random.nextInt(10)) {
      case 0 ->
          "DELETE FROM %s WHERE id < %d AND %s"
              .formatted(table, random.nextInt(KEYS), predicate(0));
      case 1 ->
          "UPDATE %s SET id = %d WHERE id = %d"
              .formatted(table, random.nextInt(KEYS), random.nextInt(KEYS));
      case 2, 3 ->
          "UPDATE %s SET %s = %s WHERE %s"
              .formatted(table, column, valueOrNull(column), predicate(1));
      case 4 -> "UPDATE %s SET n = (n + 1) %% 9 WHERE %s".formatted(table, predicate(1));
      case 5, 6 ->
          "UPDATE %s SET %s = %s WHERE id = %d"
              .formatted(table, column, valueOrNull(column), random.nextInt(KEYS));
      default -> insert();
    };
  }

  /** A query whose rows have one possible order. */
  String query() {
    String column = column();
    String where = predicate(random.nextInt(3));
    return switch (random.nextInt(9)) {
      case 0 ->
          "SELECT count(*), count(%s), count(DISTINCT %s), sum(n), avg(n), min(id), max(n * 2 - id) FROM %s WHERE %s"
              .formatted(column, column, table, where);
      case 1 ->
          "SELECT %s, count(*), sum(n) FROM %s WHERE %s GROUP BY 1 HAVING count(*) > %d ORDER BY 1 DESC"
              .formatted(column, table, where, random.nextInt(2));
      case 2 ->
          "SELECT a.id, b.id, b.%s FROM %s a %s JOIN %s b ON b.id = a.n AND b.part = %d WHERE a.n < %d ORDER BY 1, 2, a.part"
              .formatted(
                  column,
                  table,
                  random.nextBoolean() ? "LEFT" : "",
                  table,
                  random.nextInt(2),
                  random.nextInt(9));
      case 3 ->
          "SELECT id, %s FROM %s WHERE %s ORDER BY %s %s, id, part LIMIT %d OFFSET %d"
              .formatted(
                  column,
                  table,
                  where,
                  column,
                  pick(List.of("", "DESC", "NULLS FIRST", "DESC NULLS LAST")),
                  random.nextInt(10),
                  random.nextInt(3));
      case 4 ->
          "SELECT id, %s FROM %s WHERE %s AND n + id > 9 ORDER BY id, part"
              .formatted(computed(column), table, where);
      case 5 ->
          "SELECT * FROM %s WHERE id IN (%d, %d) AND part = %d ORDER BY id"
              .formatted(table, random.nextInt(KEYS), random.nextInt(KEYS), random.nextInt(2));
      // With no condition, a remainder of columns takes in every row, beside remainders of rows.
      case 6 -> "SELECT %s, %s FROM %s ORDER BY id, part".formatted(column, column(), table);
      default -> subset(where) + " ORDER BY id, part";
    };
  }

  String subset() {
    return subset(predicate(1));
  }

  private String subset(String where) {
    return "SELECT %s FROM %s WHERE %s"
        .formatted(random.nextInt(3) == 0 ? "*" : "id, part, " + column(), table, where);
  }

  private String computed(String column) {
    Type type = columns.get(column);
    if (type.isExact()) {
      return "%s / 7, %s %% 3, -%s, abs(%s) + 1.5, round(%s * 1.005, 2), coalesce(%s, 0) / 0.3"
          .replace("%s", column)
          .replace("%%", "%");
    }
    if (type.isText()) {
      return "%s || '!' || id, length(%s)".replace("%s", column);
    }
    return "CASE WHEN %s IS NULL THEN 'none' WHEN n > 2 THEN 'many' END".formatted(column);
  }

  private String predicate(int depth) {
    if (depth > 0) {
      return "%s(%s %s %s)"
          .formatted(
              random.nextInt(4) == 0 ? "NOT " : "",
              predicate(depth - 1),
              random.nextBoolean() ? "AND" : "OR",
              predicate(random.nextInt(depth)));
    }
    String column = column();
    String not = random.nextInt(3) == 0 ? "NOT " : "";
    return switch (random.nextInt(9)) {
      case 0 -> column + " IS " + not + "NULL";
      case 1 -> "%s %sIN (%s, %s)".formatted(column, not, value(column), valueOrNull(column));
      case 2 -> "%s %sBETWEEN %s AND %s".formatted(column, not, value(column), value(column));
      case 3 ->
          columns.get(column).isText()
              ? column + " " + not + "LIKE " + pick(PATTERNS)
              : "n " + pick(OPERATORS) + " id";
      case 4 -> "id %s %d".formatted(pick(OPERATORS), random.nextInt(KEYS));
      default -> column + " " + pick(OPERATORS) + " " + value(column);
    };
  }

  private String column() {
    return pick(List.copyOf(columns.keySet()));
  }

  private String value(String column) {
    return pick(columns.get(column).values());
  }

  private String valueOrNull(String column) {
    return random.nextInt(5) == 0 ? "NULL" : value(column);
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}

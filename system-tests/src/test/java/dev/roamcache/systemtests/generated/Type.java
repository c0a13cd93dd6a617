package dev.roamcache.systemtests.generated;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** The types of generated expressions, each with few enough values that rows often share one. */
enum Type {
  INT("int", "0;1;1;2;2;3;4;5;7;10;12;25;-1;-3"),
  BIGINT("bigint", "0;1;2;5;100;-7;3000000000;-9007199254740993"),
  NUMERIC("numeric", "0.00;1.00;2.50;2.00;9.99;10.00;12.35;99.95;-0.50;-4.25;0.05"),
  FLOAT("float8", "0;1;0.5;2.5;-1.5;3.25;0.1;100;-0.75;12.125"),
  TEXT(
      "text",
      "apple;Apple;banana;Bob;bob;anna;;a b;a-b;éclair;Émile;Zoë;zebra;item 10;item 9;O'Neil;x_y; pad ;red"),
  BOOL("boolean", "true;false"),
  DATE(
      "date",
      "2024-02-29;2024-01-31;2023-12-31;2024-03-10;2021-01-03;1999-12-31;2024-12-30;1969-07-20"),
  TIME("time", "00:00:00;09:30:00;12:00:00;17:45:10.5;23:59:59"),
  TIMESTAMP(
      "timestamp",
      "2024-02-29 12:00:00;2024-01-31 23:59:59.999;2024-03-10 02:30:00;2024-11-03 01:30:00;2023-12-31 00:00:00;2021-01-03 08:05:09.25;1999-12-31 18:00:00"),
  TIMESTAMPTZ(
      "timestamptz",
      "2024-02-29T12:00:00Z;2024-03-10T07:00:00Z;2024-03-31T00:59:59Z;2024-11-03T05:30:00Z;2023-12-31T23:30:00.125Z;2024-01-31T00:00:00Z;2010-06-15T18:45:00Z"),
  INTERVAL(
      "interval",
      "0;1 day;2 hours;1 mon;1 year 2 mons;14 days 06:30:00;-3 days;00:00:01.5;-00:45:00"),
  JSONB(
      "jsonb",
      "{\"a\": 1};{\"b\": [1, 2], \"a\": \"x\"};{\"a\": null, \"c\": {\"d\": true}};{\"b\": [], \"aa\": 2.5};{};[1, \"a\", null];[{\"a\": 1}, [2]];\"a\";7;null"),
  INTS("int[]", "{};{1};{1,2,3};{3,1};{2,2,5};{1,NULL};{10,-1,0,4}"),
  TEXTS("text[]", "{};{red};{red,green};{apple,Bob};{\"a b\",NULL};{\"\",red,red}"),
  MOOD("lib.mood", "sad;calm;happy"),
  UUID(
      "uuid",
      "00000000-0000-0000-0000-000000000001;7f000000-0000-4000-8000-00000000000a;f47ac10b-58cc-4372-a567-0e02b2c3d479");

  static final List<Type> ALL = List.of(values());

  private final String sql;
  private final List<String> samples;

  Type(String sql, String samples) {
    this.sql = sql;
    this.samples = List.of(samples.split(";"));
  }

  static Type named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  String sql() {
    return sql;
  }

  List<String> samples() {
    return samples;
  }

  /** A constant as people write it beside a column, which then gives it its type. */
  String bare(String value) {
    return switch (this) {
      case INT, BIGINT, NUMERIC, FLOAT, BOOL -> value.startsWith("-") ? "(" + value + ")" : value;
      default -> "'" + value.replace("'", "''") + "'";
    };
  }

  /** A constant that has this type wherever it stands. */
  String constant(String value) {
    return switch (this) {
      case INT, NUMERIC, BOOL, TEXT -> bare(value);
      case DATE, TIME, TIMESTAMP, INTERVAL -> name() + " " + bare(value);
      default -> bare(value) + "::" + sql;
    };
  }

  /** The value as an application passes it for a parameter. */
  Object java(String value) {
    return switch (this) {
      case INT -> Integer.valueOf(value);
      case BIGINT -> Long.valueOf(value);
      case NUMERIC -> new BigDecimal(value);
      case FLOAT -> Double.valueOf(value);
      case BOOL -> Boolean.valueOf(value);
      case DATE -> LocalDate.parse(value);
      case TIME -> LocalTime.parse(value);
      case TIMESTAMP -> LocalDateTime.parse(value.replace(' ', 'T'));
      case TIMESTAMPTZ -> Instant.parse(value);
      case UUID -> java.util.UUID.fromString(value);
      default -> value;
    };
  }

  /**
   * Gives equal values one spelling. Of 1.0 and 1.00, 0 and -0, or a day and 24 hours, a group or a
   * sort may show either.
   */
  String canonical(String expression) {
    return switch (this) {
      case NUMERIC -> "round(" + expression + ", 2)";
      case FLOAT -> "(" + expression + " + 0)";
      case INTERVAL -> "justify_interval(" + expression + ")";
      default -> expression;
    };
  }

  /** Fits a value to a column, so that no series of writes makes one overflow. */
  String stored(String expression) {
    return switch (this) {
      case INT -> expression + " % 50";
      case NUMERIC -> expression + " % 1000";
      case FLOAT -> "round(" + expression + "::numeric % 1000, 3)";
      case TEXT -> "left(" + expression + ", 12)";
      case INTERVAL -> canonical("least(greatest(" + expression + ", '-2 years'), '2 years')");
      case INTS, TEXTS -> "(" + expression + ")[1:4]";
      case JSONB -> "CASE WHEN length(%1$s::text) < 99 THEN %1$s END".formatted(expression);
      default -> expression;
    };
  }
}

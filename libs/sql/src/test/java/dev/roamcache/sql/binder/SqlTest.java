package dev.roamcache.sql.binder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.protocol.write.OperationCodec;
import dev.roamcache.sql.evaluator.OperationCheck;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.plan.Plan;
import dev.roamcache.sql.run.Allowance;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.tree.Relation;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTest {
  private static final Table TABLE =
      new Table(
          "public",
          "Orders",
          List.of(
              Column.of("orderID", Kind.INTEGER),
              Column.of("note", Kind.TEXT),
              Column.of("doc", Kind.JSON),
              Column.of("day", Kind.DATE)),
          List.of("orderID"));
  private static final List<String> VALID =
      List.of(
          "SELECT o.orderid, count(*) AS n FROM orders o LEFT JOIN orders p ON p.orderid = o.orderid + 1 WHERE o.note LIKE 'a%' OR o.day IN ('2024-01-01', NULL) GROUP BY 1 HAVING max(p.note) > 'b' ORDER BY n DESC LIMIT 3",
          "UPDATE orders SET note = CASE WHEN orderid > 1.5e0 THEN note || 'x' ELSE CAST(round(1.25, 1) AS text) END WHERE NOT orderid BETWEEN -1 AND 2 / 1",
          "INSERT INTO orders (orderid, note, day) VALUES (1, 'it''s', DATE '2024-02-29'), (abs(-2), DEFAULT, current_date)",
          "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 5) SELECT DISTINCT ON (n) n, sum(n) OVER (ORDER BY n ROWS BETWEEN 1 PRECEDING AND CURRENT ROW), (SELECT max(day) + interval '1 day' FROM orders o WHERE (o.orderid, note) > (n, 'a')) FROM r LEFT JOIN (VALUES (1, ARRAY[1, 2])) v(n, a) USING (n), LATERAL unnest(a) u WHERE a[1] = ANY (SELECT 1 EXCEPT SELECT 2) GROUP BY ROLLUP (n, u) ORDER BY n LIMIT 2",
          "INSERT INTO orders AS o (orderid, note) SELECT g, '{\"a\": 1}'::jsonb ->> 'a' FROM generate_series(1, 3) g ON CONFLICT (orderid) DO UPDATE SET note = excluded.note || o.note WHERE o.note ~ '^a' RETURNING *, extract(year FROM day)",
          "UPDATE orders o SET (note, day) = (SELECT upper(note), day FROM orders WHERE orderid = 1) FROM orders p WHERE p.orderid = o.orderid + 1 AND EXISTS (SELECT 1) RETURNING p.note");

  /** A write as its operation, if it is one; else the bound statement, once it has been planned. */
  private static Object bind(String sql) {
    Syntax syntax = SqlParser.statement(sql).syntax();
    if (!(syntax instanceof Query || syntax instanceof Syntax.Write)) {
      return syntax;
    }
    Bound bound =
        Bound.of(
            syntax,
            name ->
                Relation.of(
                    Optional.ofNullable(name.among(List.of(TABLE))).orElseThrow(name::unknown),
                    null,
                    10),
            List.of());
    Plan plan = Plan.of(bound.statement(), bound.slots());
    Frame frame = plan.shape().frame(new Object[0], () -> 0, Allowance.EXPRESSIONS);
    plan.sites().forEach(site -> site.where().apply(frame));
    Operation plain =
        syntax instanceof Syntax.Write ? Binder.plain(bound, Clock.systemUTC()) : null;
    return plain == null ? bound.statement() : plain;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      SELECT * FROM orders FOR UPDATE                      | unsupported | FOR UPDATE is not supported (character 22)
          SELECT soundex(note) FROM orders                     | unsupported | soundex is not supported (character 8)
          WITH x AS (DELETE FROM orders) SELECT 1              | unsupported | DELETE inside WITH is not supported (character 12)
          SELECT note::inet FROM orders                        | unsupported | INET
          SELECT note COLLATE "en_US" FROM orders              | unsupported | (character 21)
          SELECT * FROM orders TABLESAMPLE system (1)          | unsupported | TABLESAMPLE
          MERGE INTO orders USING x ON true                    | unsupported | MERGE is not supported (character 1)
          CREATE UNIQUE INDEX ON orders (note)                 | unsupported | CREATE UNIQUE
          SELECT 1 UNION SELECT 1, 2                           | invalid     | number of columns
          SELECT 1 FROM orders WHERE sum(orderid) > 1          | invalid     | aggregate
      SELECT * FROM orders WHERE doc = '{}'                | unsupported | json
      INSERT INTO orders VALUES (1) ON CONFLICT (note) DO NOTHING | invalid | unique index
      DROP TABLE orders                                    | unsupported | DROP
      SELECT * FROM nowhere                                | not-found   | nowhere
      SELECT colour FROM orders                            | invalid     | colour
      SELECT "orderid" FROM orders                         | invalid     | orderid
      SELECT * FROM orders WHERE orderid = 'many'          | invalid     | orderID: 'many'
      SELECT * FROM orders WHERE note = 5                  | invalid     | text with integer
      UPDATE orders SET day = '2023-02-29'                 | invalid     | day: '2023-02-29'
      UPDATE orders SET orderid = 3000000000               | invalid     | out of range
      SELECT note, count(*) FROM orders                    | invalid     | GROUP BY
      SELECT 1 / 0                                         | invalid     | division by zero
      SELECT 1e999999999                                   | invalid     | numeric
      SELECT 'open                                         | invalid     | never closed
      SELEC 1                                              | invalid     | 'SELEC'
      """)
  void whatCannotRunSaysWhy(String sql, String code, String named) {
    assertThatThrownBy(() -> bind(sql))
        .hasMessageContaining(named)
        .isInstanceOfSatisfying(Failure.class, e -> assertThat(e.code().text()).isEqualTo(code));
  }

  @Test
  void nestingEndsInALimitAndNeverInAnOverflow() {
    String start = "SELECT * FROM orders WHERE ";
    assertThat(bind(start + "(".repeat(150) + "orderid = 1" + ")".repeat(150)))
        .isEqualTo(bind(start + "orderid = 1"));
    for (String condition :
        List.of(
            "(".repeat(100_000) + "1",
            "NOT ".repeat(100_000) + "true",
            "orderid" + " + 1".repeat(100_000) + " > 0",
            "(".repeat(60) + "true" + " BETWEEN false AND true)".repeat(60),
            "orderid IN (1" + ", 2".repeat(Limits.IN_LIST) + ")")) {
      assertThatThrownBy(() -> bind(start + condition))
          .isInstanceOfSatisfying(
              Failure.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.LIMIT));
    }
  }

  @Test
  void parametersStayValuesWhenTheyAreWrittenOut() {
    String sql =
        "UPDATE orders SET note = ?, orderid = 1-?, day = ? WHERE orderid IN (?) AND note <> '?'";
    Object[] values = {"'; DROP TABLE orders; --", -5, LocalDate.of(2024, 2, 29), List.of(1, 2)};
    assertThat(bind(Parameters.of(List.of(values)).inline(SqlParser.statement(sql))))
        .isEqualTo(
            bind(
                "UPDATE orders SET note = '''; DROP TABLE orders; --', orderid = 6, day = '2024-02-29' WHERE orderid IN (1, 2) AND note <> '?'"));
  }

  @Test
  void mangledSqlAndMessagesFailOnlyWithAClearError() {
    Random random = new Random(5);
    Map<String, Object> bound = new HashMap<>();
    int accepted = 0;
    for (int i = 0; i < 12_000; i++) {
      String sql = VALID.get(i % VALID.size());
      Object valid = bound.computeIfAbsent(sql, SqlTest::bind);
      String input =
          valid instanceof Operation && i % 2 == 0
              ? mangled(OperationCodec.JSON.text((Operation) valid), "(?=[\"\\[\\]])", random)
              : mangled(sql, "(?=[ (),])", random);
      try {
        assertThat(
                valid instanceof Operation && i % 2 == 0
                    ? OperationCheck.checked(OperationCodec.JSON.parse(input), TABLE)
                    : bind(input))
            .isNotNull();
        accepted++;
      } catch (RuntimeException e) {
        assertThat(e).as(input).isInstanceOf(Failure.class);
      }
    }
    assertThat(accepted).isBetween(100, 11_000);
  }

  private static String mangled(String text, String between, Random random) {
    List<String> pieces = new ArrayList<>(List.of(text.split(between)));
    int at = random.nextInt(pieces.size());
    switch (random.nextInt(3)) {
      case 0 -> pieces.subList(at, Math.min(pieces.size(), at + 1 + random.nextInt(4))).clear();
      case 1 -> pieces.set(at, pieces.get(random.nextInt(pieces.size())));
      default -> pieces.add(at, pieces.get(random.nextInt(pieces.size())));
    }
    return String.join("", pieces);
  }
}

package dev.roamcache.systemtests.master;

import static dev.roamcache.systemtests.master.TestTable.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.systemtests.harness.Cli;
import dev.roamcache.systemtests.harness.Platform;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlTest {
  private static final String ALL = "SELECT * FROM $t ORDER BY id";

  private static TestTable table;
  private static TestTable written;
  private static TestTable rich;

  @BeforeAll
  static void createTable() {
    table = new TestTable(Platform.unique("t"));
    table.sql(
        """
        CREATE TYPE $t_size AS ENUM ('small', 'large');
        CREATE TABLE $t (id int PRIMARY KEY, parent int, name varchar(9), n int CHECK (n >= 0),
          price numeric(6,2), size $t_size, doc jsonb);
        INSERT INTO $t VALUES (1, NULL, 'a', 5, 1.25, 'large'), (2, 1, 'B', 7, 2.5, 'small'),
          (3, 1, 'it''s', NULL, NULL, NULL), (4, 9, 'a', 5, 4, 'small')""");
    table.publish();
    rich = new TestTable(Platform.unique("t"));
    rich.sql(
"""
CREATE TYPE $t_size AS ENUM ('small', 'large');
CREATE DOMAIN $t_sized AS $t_size; CREATE DOMAIN $t_whole AS int;
CREATE TABLE $t (id int PRIMARY KEY, parent int8, name varchar(9), n $t_whole, code char(3),
  size $t_sized, sizes $t_size[], tags text[], doc jsonb, raw json, at timestamptz, day date,
  span interval, real float4, host inet);
INSERT INTO $t VALUES
  (1, NULL, 'a', 5, 'x', 'large', '{small}', '{p,q}', '{"a": 1, "b": [1, 2]}', '{"z":1}',
    '2026-03-01 23:30Z', '2026-03-01', '1 day', 1.5, '10.0.0.1'),
  (2, 1, 'B', 7, 'y', 'small', '{large,small}', '{q}', '{"a": 2}', '[]',
    '2026-03-02 10:00Z', '2026-03-05', '-1 day +2 hours', 0.1, NULL),
  (3, 1, 'it''s?', NULL, NULL, NULL, NULL, '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (4, 2, 'a', 5, 'x', 'small', '{}', NULL, '{}', '1', '2026-04-04 20:00Z', '2026-03-01',
    '1 month', 2, '::1')""");
    rich.publish();
    written =
        TestTable.create(
"""
id int PRIMARY KEY, name varchar(9) UNIQUE, n int DEFAULT 3, twice int GENERATED ALWAYS AS (n * 2) STORED,
at timestamptz, plain timestamp, span interval, note text""")
            .publish();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM $t ORDER BY id",
        "SELECT FROM $t",
        "SELECT id, id, n + 1, n + 1, true, 'x', NULL FROM $t ORDER BY 1 DESC OFFSET 1",
        "VALUES (1, 'b'), (2, 'a') ORDER BY 2 LIMIT 1",
        "SELECT a.id, b.id FROM $t a FULL JOIN $t b ON a.parent = b.id ORDER BY 1, 2",
        "SELECT * FROM (SELECT id, 1 AS one FROM $t WHERE id > 2) a RIGHT JOIN $t USING (id) ORDER BY id",
        "SELECT a.id, c.id FROM $t a LEFT JOIN ($t b JOIN $t c ON c.parent = b.id) ON b.parent = a.id ORDER BY 1",
        "SELECT a.id, b.* FROM $t a, LATERAL (SELECT id FROM $t WHERE parent = a.id ORDER BY id DESC LIMIT 1) b ORDER BY 1",
        "SELECT 10 / (id - 1) FROM (SELECT id FROM $t ORDER BY id OFFSET 1) d ORDER BY 1",
        "SELECT r = r, s FROM (SELECT random() AS r, 1 AS s FROM $t) d",
        "SELECT a.id, a.raw, a.name, count(b.id) FROM $t a LEFT JOIN $t b ON b.parent = a.id GROUP BY a.id ORDER BY 1",
        "SELECT name, n, grouping(name, n), sum(id) FILTER (WHERE id > 1) FROM $t GROUP BY ROLLUP (name, n) ORDER BY 3, 1, 2",
        "SELECT 1 FROM (SELECT count(*) FROM $t) d",
        "SELECT n, (SELECT count(*) + max(a.id) FROM $t WHERE n = a.n) FROM $t a GROUP BY n HAVING count(*) IN (SELECT id FROM $t) ORDER BY n DESC",
        "SELECT string_agg(DISTINCT name, ',' ORDER BY name DESC), array_agg(n ORDER BY id) = '{5,7,NULL,5}', min(name) || max(code), min(tags) FROM $t",
        "SELECT percentile_cont(0.3) WITHIN GROUP (ORDER BY id DESC), mode() WITHIN GROUP (ORDER BY name) FROM $t",
        "SELECT id, rank() OVER (PARTITION BY n ORDER BY name, id), lag(name, 1, '-') OVER (ORDER BY id), count(*) OVER () FROM $t ORDER BY id",
        "SELECT sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW), count(*) OVER (ORDER BY at RANGE '1 day' PRECEDING) FROM $t ORDER BY id",
        "SELECT n, sum(count(*)) OVER (ORDER BY n) FROM $t GROUP BY n ORDER BY n",
        "SELECT * FROM (SELECT id, row_number() OVER (ORDER BY id DESC) AS r FROM $t) d WHERE r = 2",
        "SELECT DISTINCT name, n + 1 FROM $t ORDER BY name DESC",
        "SELECT DISTINCT count(*) FROM $t GROUP BY name ORDER BY 1",
        "SELECT DISTINCT ON (name) name, id FROM $t ORDER BY name, id DESC LIMIT 2",
        "SELECT count(id) FROM (SELECT DISTINCT ON (name) id FROM $t) d",
        "SELECT n FROM $t ORDER BY n FETCH FIRST 1 ROW WITH TIES",
        "(SELECT id FROM $t ORDER BY id DESC) LIMIT 2",
        "SELECT name FROM $t UNION SELECT 'z' EXCEPT ALL (SELECT code FROM $t INTERSECT SELECT 'x') ORDER BY 1",
        "WITH a AS (SELECT random() AS r), b AS (SELECT r FROM a) SELECT count(*) FROM a JOIN b USING (r)",
        "SELECT (WITH w AS (SELECT a.id + 1 AS x) SELECT p.x * q.x FROM w p, w q) FROM $t a ORDER BY id",
        "WITH RECURSIVE r AS (SELECT id, name, 0 AS depth FROM $t WHERE id = 1 UNION ALL SELECT c.id, c.name, depth + 1 FROM r JOIN $t c ON c.parent = r.id) SELECT * FROM r ORDER BY id",
        "SELECT id, u.* FROM $t, unnest(tags, ARRAY[1]) WITH ORDINALITY u ORDER BY id, ordinality",
        "SELECT id, generate_series(1, id), unnest(tags), jsonb_each(doc) FROM $t WHERE id < 3 ORDER BY 1, 2",
        "SELECT key, value, u FROM $t, jsonb_each(doc), upper(name) u ORDER BY id, key",
        "SELECT id, n IN (SELECT n FROM $t WHERE id > 1), id > ALL (SELECT parent FROM $t), name LIKE ANY (SELECT code FROM $t), (id, n) IN (SELECT parent, n FROM $t), (id, n) < ANY (SELECT parent, n FROM $t) FROM $t ORDER BY id",
        "SELECT id, ARRAY(SELECT n FROM $t WHERE parent = a.id ORDER BY id) FROM $t a WHERE NOT EXISTS (SELECT FROM $t WHERE id = a.id - 3) ORDER BY id",
        "SELECT tags[1], tags[:1], 'q' = ANY (tags), name ILIKE ALL (ARRAY['A%']), ARRAY[[id], [n]], sizes @> ARRAY[size::$t_size], 'p' = ANY ((SELECT tags FROM $t WHERE id = 1)::text[]) FROM $t ORDER BY id",
        "SELECT doc ? 'b', doc ?| ARRAY['a'], doc -> 'b' ->> 0, doc['a'], raw -> 'z', host, host IS NULL FROM $t ORDER BY id",
        "SELECT row_to_json(d), (d).name, d IS NULL, ROW(id, name) FROM (SELECT id, name, n AS r FROM $t) d ORDER BY id",
        "SELECT json_agg(a ORDER BY id)::jsonb FROM $t a",
        "SELECT (x).f2 FROM (SELECT ROW(id, name) AS x FROM $t) d ORDER BY x",
        "SELECT at::date, at + span, extract(hour FROM at), date_trunc('month', at), to_char(at, 'DD HH24'), at > day, at::text, at AT TIME ZONE 'Asia/Tokyo' FROM $t ORDER BY id",
        "SELECT CASE n WHEN 5 THEN 'five' END, nullif(n, 5), greatest(name, 'Z'), n IS DISTINCT FROM 5, (n > 5) IS TRUE, name::char(2), real::numeric(3,1), real = 0.1, code = 'x  ', -id, |/ 4.0 FROM $t ORDER BY id",
        "SELECT upper(name || 'é'), name ~ '^[[:upper:]]', lower(name) < upper(name), name > ANY (ARRAY[lower(name)]), (name COLLATE \"C\") ~* max(name) OVER (), substring(name FROM 2), trim(code), name SIMILAR TO 'a|B' FROM $t ORDER BY id",
        "SELECT name, upper('é' COLLATE \"C\") FROM $t ORDER BY name COLLATE \"und-x-icu\" DESC"
      })
  void eachKindOfNodeGivesPostgresOwnAnswer(String query) throws SQLException {
    List<Answer> expected = Answer.direct(rich, query);
    assertThat(expected.get(0).rows()).isNotEmpty();
    assertThat(Answer.through(rich, query)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO $t (id, n) VALUES (7, DEFAULT), (8, 1) RETURNING *, n + 1 AS next",
        "INSERT INTO $t VALUES ((SELECT max(id) + 1 FROM $t), 'new')",
        "INSERT INTO $t (id, name) SELECT id + 10, name || '!' FROM $t ORDER BY id LIMIT 1",
        "INSERT INTO $t (id, note) VALUES (7, 'a' < 'B' COLLATE \"und-x-icu\")",
        "INSERT INTO $t (id, name) VALUES (1, 'z'), (7, 'b'), (8, 'y') ON CONFLICT DO NOTHING",
        "INSERT INTO $t AS o (id, name, n) VALUES (7, 'a', 9), (8, 'b', 0) ON CONFLICT (name) DO UPDATE SET n = o.n + excluded.n WHERE excluded.n > 0 RETURNING id, twice",
        "WITH m AS MATERIALIZED (SELECT max(n) AS n FROM $t) UPDATE $t o SET n = m.n + p.id FROM m, $t p WHERE p.id = o.id + 1 RETURNING o.n, p.name",
        "UPDATE $t o SET (n, note) = (SELECT count(*), max(name) FROM $t WHERE id <= o.id)",
        "UPDATE $t SET name = upper(name) WHERE id = (SELECT min(id) FROM $t)",
        "UPDATE $t SET n = 0 WHERE id = (SELECT max(id) FROM $t)",
        "DELETE FROM $t o USING $t p WHERE p.id = o.id + 1 RETURNING o.id, p.id",
        "DELETE FROM $t WHERE n % 2 = 0",
        "DELETE FROM $t WHERE id = 9 RETURNING id"
      })
  void eachKindOfWriteDoesWhatPostgresDoes(String write) throws SQLException {
    refill();
    List<Answer> expected = Answer.direct(written, write, ALL);
    assertThat(Answer.through(written, write, ALL)).isEqualTo(expected);
  }

  @Test
  void aWriteIsEvaluatedInUtcWhateverTheDatabasesZone() throws SQLException {
    refill();
    String write =
"""
UPDATE $t SET plain = date_trunc('day', at), at = plain + span,
  note = concat_ws(' ', at, span, at::date, to_char(at + span, 'DD HH24'), extract(hour FROM at)) || at
WHERE id = 1 AND at > plain RETURNING at, span, plain::timestamptz, make_timestamptz(2026, 1, 1, 0, 0, 0)""";
    List<Answer> expected = Answer.direct(written, write, ALL);
    String alter =
        "DO $$ BEGIN EXECUTE format('ALTER DATABASE %%I %s', current_database()); END $$";
    written.sql(alter.formatted("SET TimeZone = ''America/Los_Angeles''"));
    written.sql(alter.formatted("SET IntervalStyle = iso_8601"));
    try {
      assertThat(Answer.through(written, write, ALL)).isEqualTo(expected);
      assertRefused(
          ErrorCode.UNSUPPORTED, "to_json", () -> written.run("UPDATE $t SET note = to_json(at)"));
      assertRefused(
          ErrorCode.UNSUPPORTED,
          "a cast from text",
          () -> written.run("DELETE FROM $t WHERE note::timestamptz > at"));
    } finally {
      written.sql(alter.formatted("RESET TimeZone"));
      written.sql(alter.formatted("RESET IntervalStyle"));
    }
  }

  private static void refill() {
    written.sql(
"""
DELETE FROM $t;
INSERT INTO $t (id, name, n, at, plain, span) VALUES
  (1, 'a', 1, '2026-03-08 03:30Z', '2026-03-08 01:00', '1 day'), (2, 'b', 2, NULL, NULL, NULL)""");
  }

  @Test
  void aTextThatIsTooLongIsRefusedAndNotCut() {
    refill();
    assertRefused(
        ErrorCode.INVALID, "too long", () -> written.run("UPDATE $t SET name = repeat(name, 10)"));
  }

  @Test
  void anExtensionsTextComparesInItsOwnWay() {
    Platform.shared().sql("CREATE EXTENSION IF NOT EXISTS citext");
    TestTable mail =
        TestTable.create(
                "id int PRIMARY KEY, a citext",
                "INSERT INTO $t VALUES (1, 'a'), (2, 'A'), (3, 'B')")
            .publish();

    assertThat(
            mail.run(
"""
SELECT a = 'A', a < 'b', a IN ('b', 'c'), a LIKE 'b%', a NOT LIKE ALL (ARRAY['A']), a IS DISTINCT FROM 'A',
  count(*) OVER (PARTITION BY a), max(a) OVER () FROM $t WHERE id <> 2 ORDER BY a""")
                .path("rows"))
        .hasToString(
            "[[true,true,false,false,false,false,1,\"B\"],[false,false,true,true,true,true,1,\"B\"]]");
  }

  @Test
  void comparisonsAndPagesUseTheMastersIndexes() {
    TestTable big =
        TestTable.create(
                "id int PRIMARY KEY, small int2, word varchar(9) COLLATE \"und-x-icu\", day date, listed int, paged int",
                "INSERT INTO $t SELECT n, n, n, date '2000-01-01' + n, n, n FROM generate_series(1, 20000) n",
                "CREATE INDEX ON $t (small); CREATE INDEX ON $t (word); CREATE INDEX ON $t (day)",
                "CREATE INDEX ON $t (listed); CREATE INDEX ON $t (paged); ANALYZE $t")
            .publish();

    big.run(
"""
SELECT id FROM $t WHERE small = 5; SELECT id FROM $t WHERE word = '5';
SELECT id FROM $t WHERE day = timestamp '2000-02-01'; SELECT id FROM $t WHERE listed IN (1, 5000000000);
SELECT id + 1 FROM $t ORDER BY paged DESC LIMIT 3""");

    Platform.eventually()
        .untilAsserted(
            () ->
                assertThat(
                        big.query(
                            "SELECT indexrelname FROM pg_stat_user_indexes WHERE relname = '$t' AND idx_scan = 0 AND indexrelname <> '$t_pkey'"))
                    .isEqualTo("[]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, n + 1, -n, n % 2, name || '!' || n FROM $t WHERE n IS NULL OR n < 7 ORDER BY 1",
        "SELECT n + 1, count(*), sum(price), count(DISTINCT name) FROM $t GROUP BY n + 1"
            + " HAVING count(*) > 0 ORDER BY 1 DESC NULLS LAST",
        "SELECT a.id, b.name FROM $t a LEFT JOIN $t b ON a.parent = b.id AND b.n > 1 ORDER BY a.id",
        "SELECT DISTINCT size FROM $t WHERE size IN ('small', 'large') ORDER BY size",
        "SELECT id FROM $t WHERE size > 'small' OR name LIKE 'it''%' ORDER BY id LIMIT 1 OFFSET 1",
        "SELECT CASE WHEN n > 5 THEN 'x' ELSE name END, coalesce(n, 0), round(price, 1),"
            + " CAST(price AS integer), length(name) FROM $t WHERE n + id <> 9 ORDER BY id",
        "SELECT count(*), min(id), max(size) FROM $t",
        "SELECT 1 + 2"
      })
  void aQueryGivesPostgresOwnAnswer(String query) {
    List<List<String>> rows =
        table
            .run(query)
            .path("rows")
            .valueStream()
            .map(row -> row.valueStream().map(SqlTest::text).toList())
            .toList();

    assertThat(rows)
        .isNotEmpty()
        .hasToString(table.query(query).replaceAll("(\\.\\d*[1-9])0+|\\.0+\\b", "$1"));
  }

  @Test
  void textOrdersByCodePointWhateverTheCollation() {
    TestTable words =
        TestTable.create(
                "word text COLLATE \"und-x-icu\" PRIMARY KEY",
                "INSERT INTO $t VALUES ('a'), ('B'), ('é'), ('z')")
            .publish();

    assertThat(words.run("SELECT word FROM $t WHERE word > 'A' ORDER BY word").path("rows"))
        .hasToString("[[\"B\"],[\"a\"],[\"z\"],[\"é\"]]");
    assertThat(words.run("SELECT max(word) FROM $t WHERE word < 'b'").path("rows"))
        .hasToString("[[\"a\"]]");
    assertThat(
            words
                .run(
"""
SELECT DISTINCT word, rank() OVER (ORDER BY word), least(word, 'a'),
  (SELECT string_agg(word, '' ORDER BY word) FROM $t)
FROM $t WHERE word < ALL (SELECT 'b') ORDER BY word""")
                .path("rows"))
        .hasToString("[[\"B\",1,\"B\",\"Bazé\"],[\"a\",2,\"a\",\"Bazé\"]]");
  }

  @Test
  void enumsAndJsonCanBeAssigned() {
    table.run("UPDATE $t SET doc = '{\"a\":1}', size = coalesce(size, 'small') WHERE id = 2");

    assertThat(table.query("SELECT doc ->> 'a', size FROM $t WHERE id = 2"))
        .isEqualTo("[[1, small]]");
  }

  @Test
  void aFailingStatementUndoesThoseBeforeIt() {
    assertRefused(
        ErrorCode.CONSTRAINT,
        "check",
        () -> table.run("DELETE FROM $t WHERE id = 3; UPDATE $t SET n = n - 6"));

    assertThat(table.query("SELECT count(*), sum(n) FROM $t")).isEqualTo("[[4, 17]]");
  }

  @Test
  void badInputIsRefusedByName() {
    TestTable unpublished = TestTable.create("id int PRIMARY KEY");

    assertRefused(ErrorCode.INVALID, "nope", () -> table.run("SELECT nope FROM $t"));
    assertRefused(ErrorCode.INVALID, "'x'", () -> table.run("UPDATE $t SET n = 'x'"));
    assertRefused(ErrorCode.INVALID, "zero", () -> table.run("SELECT n / 0 FROM $t"));
    assertRefused(ErrorCode.INVALID, "statement", () -> table.run(" "));
    assertRefused(ErrorCode.UNSUPPORTED, "DROP", () -> table.run("DROP TABLE $t"));
    assertRefused(ErrorCode.UNSUPPORTED, "ROLLBACK", () -> table.run("DELETE FROM $t; ROLLBACK"));
    assertRefused(ErrorCode.NOT_FOUND, unpublished.name(), () -> unpublished.run("DELETE FROM $t"));
    assertRefused(
        ErrorCode.NOT_FOUND, "pg_class", () -> table.run("SELECT (SELECT 1 FROM pg_class)"));
    assertRefused(ErrorCode.UNSUPPORTED, "EXPLAIN", () -> table.run("EXPLAIN SELECT 1"));
    assertRefused(ErrorCode.UNSUPPORTED, "CREATE INDEX", () -> table.run("CREATE INDEX ON $t (n)"));
    assertRefused(ErrorCode.UNSUPPORTED, "DROP INDEX", () -> table.run("DROP INDEX $t_pkey"));
  }

  @Test
  void anAnswerPastTheLimitIsRefused() {
    TestTable wide =
        TestTable.create(
                "id int PRIMARY KEY, body text",
                "INSERT INTO $t SELECT n, repeat('x', 1000000) FROM generate_series(1, 40) n")
            .publish();

    assertRefused(ErrorCode.LIMIT, "LIMIT", () -> wide.run("SELECT * FROM $t"));
  }

  private static String text(JsonNode value) {
    return value.isNumber()
        ? value.decimalValue().stripTrailingZeros().toPlainString()
        : value.asText();
  }

  @Test
  void theCommandPrintsEveryDigitOfANumeric() {
    String sql = table.fill("SELECT price FROM $t WHERE id IN (2, 4) ORDER BY id");

    assertThat(
            Cli.run(List.of("sql", sql, "--profile", Platform.shared().profileFile().toString()))
                .ok()
                .out())
        .contains("2.50", "4.00");
  }

  @Test
  void theCommandPrintsWhatAWriteReturns() {
    refill();
    assertThat(
            Platform.shared()
                .cli("sql", written.fill("UPDATE $t SET n = 4321 RETURNING twice"))
                .ok()
                .out())
        .containsSubsequence("twice", "8642", "2 rows changed");
  }
}

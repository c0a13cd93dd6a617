package dev.roamcache.systemtests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Listener;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Roamcache;
import dev.roamcache.systemtests.harness.Platform;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Java values on their way into a statement and out of its answer. */
class ValuesTest {
  private final App app =
      new App()
          .sql(
              """
              CREATE TABLE $t (id bigint PRIMARY KEY, name varchar(9), price numeric, day date, tags text[], doc jsonb, span interval, key uuid, host inet);
              INSERT INTO $t VALUES (9007199254740993, 'Zoë', 1.50, '2024-02-29', '{a,NULL}', '{"k": 1}', '1 day', '00000000-0000-0000-0000-000000000001', '10.0.0.1');
              INSERT INTO $t (id, name) VALUES (1, 'éa'), (2, 'apple'), (3, 'Öl'), (4, 'Bob')""")
          .publish("$t");

  @AfterEach
  void close() {
    app.close();
  }

  @Test
  void gettersGiveTypedValuesAndRefuseToLoseDigits() {
    QueryResult row = app.device().query(app.fill("SELECT * FROM $t WHERE id > 4"));

    assertThat(row.columnTypes())
        .containsExactly(
            "int8", "varchar", "numeric", "date", "_text", "jsonb", "interval", "uuid", "inet");
    assertThat(row.getLong(0, "ID")).isEqualTo(9007199254740993L);
    assertThat(row.getBigDecimal(0, "price")).hasToString("1.50");
    assertThat(row.getDate(0, "day")).isEqualTo(LocalDate.of(2024, 2, 29));
    assertThat(row.getList(0, "tags")).containsExactly("a", null);
    assertThat(row.getUuid(0, "key")).isEqualTo(new UUID(0, 1));
    assertThat(row.getString(0, "span")).isEqualTo("1 day");
    App.assertRefused("invalid", () -> row.getInt(0, "id"));
    App.assertRefused("invalid", () -> row.getLong(0, "price"));
    App.assertRefused("invalid", () -> row.getInstant(0, "day"));
    App.assertRefused("invalid", () -> row.getString(0, "nothing"));
  }

  @Test
  void aParameterTakesTheTypeOfItsPlace() {
    Roamcache device = app.away("$t");
    BiFunction<String, Object, String> names =
        (where, value) ->
            device.query(app.fill("SELECT name FROM $t WHERE " + where), value).rows().toString();

    assertThat(names.apply("id = ANY (?)", List.of(1, 2))).isEqualTo("[[éa], [apple]]");
    assertThat(names.apply("id = ?", List.of(2))).isEqualTo("[[apple]]");
    assertThat(names.apply("id = $1 OR id = $1 + 2", 2)).isEqualTo("[[apple], [Bob]]");
    assertThat(
            List.of(
                names.apply("tags @> ?", new String[] {"a"}),
                names.apply("doc ? ?", "k"),
                names.apply("doc ??| ?", List.of("k")),
                names.apply(
                    "day = date_trunc('month', ?) + interval '28 days'", LocalDate.of(2024, 2, 3)),
                names.apply("span = ?", Duration.ofHours(24))))
        .containsOnly("[[Zoë]]");
    assertThat(
            device
                .query(app.fill("SELECT id % ?, count(*) FROM $t GROUP BY id % ? ORDER BY 1"), 2, 2)
                .rows())
        .hasToString("[[0, 2], [1, 3]]");

    assertThat(device.query("SELECT 1 / ?, 2147483647 + ?", new BigDecimal("2"), 1L).textRows())
        .hasToString("[[0.50000000000000000000, 2147483648]]");

    device.execute(
        app.fill("UPDATE $t SET tags = ?, doc = doc || ? WHERE id > 4"),
        List.of("it's \"one\""),
        "{\"n\": 2}");
    assertThat(app.merge(device)).isEmpty();
    assertThat(app.master("SELECT tags[1], doc ->> 'n' FROM $t WHERE id > 4"))
        .isEqualTo("[[it's \"one\", 2]]");
  }

  @Test
  void namesSortAsPeopleExpectUnderCollate() {
    Roamcache device = app.away("$t");

    assertThat(app.rows(device, "SELECT name FROM $t ORDER BY name COLLATE \"und-x-icu\""))
        .isEqualTo("[[apple], [Bob], [éa], [Öl], [Zoë]]");
    app.assertExact(
        device,
        "SELECT name FROM $t ORDER BY name COLLATE \"sv-x-icu\"",
        "SELECT name FROM $t WHERE name < 'c' COLLATE \"de-x-icu\" ORDER BY id");
  }

  @Test
  void functionsThatGiveRowsAndWholeRowsWorkInASelectList() {
    app.assertExact(
        app.away("$t"),
        "SELECT unnest(tags) AS tag, count(*) FROM $t GROUP BY tag ORDER BY 1",
        "SELECT id, generate_series(1, id), generate_series(1, 2) FROM $t WHERE id < 4 ORDER BY 1, 2, 3",
        "SELECT a.id, jsonb_agg(b ORDER BY b.id) FROM $t a LEFT JOIN (SELECT id, name FROM $t) b ON b.id < a.id GROUP BY a.id ORDER BY 1",
        "SELECT host::text, id end FROM $t ORDER BY id",
        "SELECT row_to_json(t), (jsonb_each_text(doc)).key, doc['k'] FROM $t t",
        "SELECT now() - interval '1' day < current_timestamp, make_interval(days => 2), trim(leading 'x' from E'xa\\tb'), $$it's$$");
  }

  @Test
  void aListenerHearsHowManyRowsOfASubsetHaveArrived() {
    app.sql(
        "INSERT INTO $t (id, doc) SELECT g, to_jsonb(repeat(md5(g::text), 30)) FROM generate_series(10, 12004) g");
    List<Long> heard = new CopyOnWriteArrayList<>();
    Roamcache device = app.device();
    device.listen(
        new Listener() {
          @Override
          public void onLoad(String table, long rows, boolean last) {
            heard.add(last ? -rows : rows);
          }
        });

    device.cache(app.fill("SELECT * FROM $t"));

    Platform.eventually().until(() -> heard.contains(-12_000L));
    assertThat(heard.subList(0, heard.size() - 1)).isNotEmpty().isSorted();
  }
}

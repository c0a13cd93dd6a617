package dev.roamcache.systemtests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.systemtests.harness.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which indexes a device has, and that its answers are the same through them. */
class IndexesTest {
  private final App app =
      new App()
          .sql(
              """
              CREATE TABLE $t_order (id int PRIMARY KEY, customer int, placed date, secret int);
              CREATE TABLE $t_line (id int PRIMARY KEY, ord int REFERENCES $t_order, qty int, note text);
              CREATE INDEX $t_placed ON $t_order (placed DESC);
              CREATE INDEX $t_secret ON $t_order (secret);
              INSERT INTO $t_order SELECT g, g % 7, date '2024-01-01' + nullif(g % 50, 0), g FROM generate_series(1, 700) g;
              INSERT INTO $t_line SELECT g, 1 + g % 700, g % 9, repeat('é', g % 3 * 900) FROM generate_series(1, 2100) g""")
          .publish(
              "$t_order", Map.of("writable", true, "columns", List.of("id", "customer", "placed")))
          .publish("$t_line");

  @TempDir private Path folder;

  @AfterEach
  void close() {
    app.close();
  }

  private String plan(Roamcache device, String sql) {
    return device.with(Consistency.WEAK).query(app.fill("EXPLAIN " + sql)).rows().stream()
        .map(row -> String.valueOf(row.get(0)).replace(app.name, "t").strip())
        .collect(Collectors.joining("; "));
  }

  @Test
  void theMastersIndexesAndForeignKeysServeReadsJoinsAndPages() {
    Roamcache device = app.away("$t_order", "$t_line");

    assertThat(plan(device, "SELECT * FROM $t_line WHERE ord = 5"))
        .isEqualTo("Search t_line using t_line_ord_fkey (ord)");
    assertThat(plan(device, "SELECT * FROM $t_order ORDER BY placed DESC NULLS LAST LIMIT 5"))
        .endsWith("Scan t_order using t_placed, backwards");
    assertThat(
            plan(device, "SELECT * FROM $t_order o JOIN $t_line l ON l.ord = o.id WHERE l.id = 9"))
        .isEqualTo(
            "Join; Search t_line using its key (id); Filter; Search t_order using its key (id)");
    assertThat(plan(device, "SELECT max(placed) FROM $t_order")).contains("using t_placed");
    assertThat(device.tables().toString())
        .contains(app.name + "_placed")
        .doesNotContain(app.name + "_secret");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tentativeRowsTakeTheirPlacesInAnOrderedScan(boolean onFile) {
    Roamcache device =
        app.open(onFile ? app.options().file(folder.resolve("a.db")) : app.options());
    device.cache(app.fill("SELECT * FROM $t_order"));
    device.cache(app.fill("SELECT * FROM $t_line"));
    device.disconnect();
    String writes =
        """
        INSERT INTO $t_order (id, placed) VALUES (1001, '2024-02-19'), (1002, NULL), (-1, '2020-01-01');
        UPDATE $t_order SET placed = '2030-01-01' WHERE id = 3; UPDATE $t_order SET placed = NULL WHERE id = 49;
        UPDATE $t_line SET ord = 5 WHERE id < 3; DELETE FROM $t_line WHERE id = 704""";
    app.execute(device, writes);

    for (String order :
        List.of(
            "placed, id",
            "placed DESC, id DESC",
            "placed DESC NULLS LAST, id",
            "placed NULLS FIRST, id",
            "id")) {
      app.assertExactAfter(
          writes,
          device,
          "SELECT id, placed FROM $t_order ORDER BY " + order + " LIMIT 30",
          "SELECT id FROM $t_order ORDER BY " + order + " LIMIT 10 OFFSET 690");
    }
    app.assertExactAfter(
        writes,
        device,
        "SELECT id, note FROM $t_line WHERE ord = 5 ORDER BY id",
        "SELECT id FROM $t_order WHERE (placed, id) < ('2024-02-19', 400) ORDER BY placed DESC, id DESC LIMIT 20",
        "SELECT o.customer, sum(l.qty), max(length(l.note)) FROM $t_order o LEFT JOIN $t_line l ON l.ord = o.id GROUP BY 1 ORDER BY 1");
  }

  @Test
  void anApplicationsIndexOutlastsARestartAndAMigrationUntilItIsDropped() {
    String query = "SELECT id FROM $t_line WHERE qty = 3 AND id < 50 ORDER BY id";
    Options options = app.options().file(folder.resolve("a.db"));
    try (Roamcache device = app.open(options)) {
      app.execute(device, "CREATE INDEX by_qty ON $t_line (qty)");
      device.cache(app.fill("SELECT * FROM $t_line"));
      App.assertRefused(
          "invalid", () -> app.execute(device, "CREATE INDEX by_qty ON $t_line (note)"));
      App.assertRefused(
          "unsupported", () -> app.execute(device, "CREATE INDEX ON $t_line (lower(note))"));
    }
    app.sql("ALTER TABLE $t_line ALTER qty TYPE numeric USING qty * 1.0");
    Roamcache device = app.open(options);
    app.assertExact(device, query);
    assertThat(plan(device, query)).contains("using by_qty");

    app.execute(device, "DROP INDEX by_qty", "DROP INDEX IF EXISTS by_qty");
    assertThat(plan(device, query)).doesNotContain("by_qty");
    app.assertExact(device, query);
  }

  @Test
  void aReopenedStoreLearnsOfAnIndexThatTheMasterHasGained() {
    Options options = app.options().file(folder.resolve("a.db"));
    try (Roamcache device = app.open(options)) {
      device.cache(app.fill("SELECT * FROM $t_order"));
    }
    app.sql("CREATE INDEX $t_customer ON $t_order (customer)");

    Roamcache device = app.open(options);
    Platform.eventually()
        .until(
            () ->
                plan(device, "SELECT id FROM $t_order WHERE customer = 3")
                    .contains("using t_customer"));
    assertThat(device.stats().rowsDown()).isZero();
    app.assertExact(device, "SELECT id FROM $t_order WHERE customer = 3 ORDER BY id");
  }

  @Test
  void aKeyThatComesToIgnoreCaseKeepsItsRows() {
    app.sql(
            "CREATE EXTENSION IF NOT EXISTS citext; CREATE TABLE $t (name text PRIMARY KEY, n int); INSERT INTO $t VALUES ('a', 1), ('B', 2)")
        .publish("$t");
    Roamcache device = app.device();
    device.cache(app.fill("SELECT * FROM $t"));

    app.sql("ALTER TABLE $t ALTER name TYPE citext");
    device.disconnect();

    app.assertExact(
        device, "SELECT * FROM $t ORDER BY name LIMIT 5", "SELECT n FROM $t WHERE name = 'b'");
  }

  @Test
  void droppingASubsetKeepsWhatOthersHold() {
    Roamcache device = app.device();
    device.cache(app.fill("SELECT * FROM $t_line WHERE ord < 10"));
    device.cache(app.fill("SELECT id, qty FROM $t_line WHERE qty = 1"));
    device.uncache(app.fill("SELECT * FROM $t_line WHERE ord < 10"));
    device.disconnect();

    app.assertExact(device, "SELECT id FROM $t_line WHERE qty = 1 ORDER BY id");
    assertThat(
            device
                .withPartialAnswers(true)
                .query(app.fill("SELECT count(*), count(ord) FROM $t_line"))
                .rows())
        .hasToString("[[234, 0]]");
  }

  @Test
  void aSubqueryFetchesWhatItsOuterQueryNarrowsItTo() {
    Roamcache device = app.device();

    app.assertExact(
        device,
        "SELECT id, (SELECT sum(qty) FROM $t_line l WHERE l.ord = o.id) FROM $t_order o WHERE id = 7",
        "WITH x AS (SELECT * FROM $t_line) SELECT id FROM x WHERE ord = 8 ORDER BY id");
    assertThat(device.stats().rowsDown()).isEqualTo(7);
  }
}

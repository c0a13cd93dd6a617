package dev.roamcache.systemtests.master;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.schema.TableDetails.ColumnType;
import dev.roamcache.protocol.schema.TableDetails.ForeignKey;
import dev.roamcache.protocol.schema.TableDetails.Index;
import dev.roamcache.protocol.wire.Catalog;
import dev.roamcache.systemtests.harness.Platform;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CatalogDetailsTest {
  private final Platform platform = Platform.shared();
  private final String token = platform.deviceToken(Platform.unique("device"));

  @Test
  void typesAreFollowedThroughDomainsAndArrays() {
    TestTable table = new TestTable(Platform.unique("t"));
    table.sql(
        """
        CREATE TYPE $t_e AS ENUM ('a'); CREATE DOMAIN $t_d AS $t_e; CREATE DOMAIN $t_j AS jsonb;
        CREATE TABLE $t (id int PRIMARY KEY, doc $t_j, es $t_d[], ns int8[], spot point)""");
    table.publish();

    assertThat(details(table).types())
        .containsExactly(
            new ColumnType("id", "int4", false, List.of()),
            new ColumnType("doc", "jsonb", false, List.of()),
            new ColumnType("es", table.fill("$t_e"), true, List.of("a")),
            new ColumnType("ns", "int8", true, List.of()),
            new ColumnType("spot", "point", false, List.of()));
    table.sql("ALTER TYPE $t_e ADD VALUE 'b' BEFORE 'a'");
    assertThat(details(table).types().get(2).labels()).containsExactly("b", "a");
  }

  @Test
  void onlyPlainIndexesAreToldAndChangesAreNoticed() {
    TestTable table =
        TestTable.create(
                "id int PRIMARY KEY, a int, b text, CONSTRAINT $t_late UNIQUE (a) DEFERRABLE",
                "CREATE UNIQUE INDEX $t_both ON $t (b, a) INCLUDE (id)",
                "CREATE INDEX ON $t (a) WHERE a > 0; CREATE INDEX ON $t (a, lower(b))",
                "CREATE INDEX ON $t USING hash (b)")
            .publish();

    assertThat(details(table).indexes())
        .containsExactly(
            new Index(table.fill("$t_pkey"), List.of("id"), true),
            new Index(table.fill("$t_both"), List.of("b", "a"), true),
            new Index(table.fill("$t_late"), List.of("a"), false));
    table.sql("CREATE INDEX $t_new ON $t (b)");
    assertThat(details(table).indexes()).map(Index::name).contains(table.fill("$t_new"));
    table.sql("ALTER INDEX $t_new RENAME TO $t_renamed");
    assertThat(details(table).indexes()).map(Index::name).contains(table.fill("$t_renamed"));
    table.sql("DROP INDEX $t_renamed");
    assertThat(details(table).indexes()).hasSize(3);
    table.sql("ALTER TABLE $t ADD CONSTRAINT up FOREIGN KEY (a) REFERENCES $t");
    assertThat(details(table).foreignKeys())
        .containsExactly(new ForeignKey("up", List.of("a"), table.name(), List.of("id")));
  }

  @Test
  void nothingNamesAHiddenColumnOrTable() {
    TestTable unpublished = TestTable.create("id int PRIMARY KEY");
    TestTable forbidden = TestTable.create("id int PRIMARY KEY").publish(Map.of("rule", "id = :n"));
    TestTable parent =
        TestTable.create("id int PRIMARY KEY, secret int UNIQUE")
            .publish(Map.of("columns", List.of("id")));
    TestTable table =
        TestTable.create(
                """
                id int PRIMARY KEY, secret int REFERENCES %1$s,
                a int CONSTRAINT shown REFERENCES %1$s REFERENCES %1$s (secret) REFERENCES %2$s REFERENCES %3$s"""
                    .formatted(parent.name(), unpublished.name(), forbidden.name()),
                "CREATE INDEX ON $t (a, secret); CREATE INDEX ON $t (a) INCLUDE (secret)")
            .publish(Map.of("columns", List.of("id", "a")));

    TableDetails details = details(table);

    assertThat(details.types()).map(ColumnType::column).containsExactly("id", "a");
    assertThat(details.indexes()).map(Index::name).containsExactly(table.fill("$t_pkey"));
    assertThat(details.foreignKeys())
        .containsExactly(new ForeignKey("shown", List.of("a"), parent.name(), List.of("id")));
    assertThat(catalog().details()).map(TableDetails::table).doesNotContain(forbidden.name());
  }

  @Test
  void aVersionThatStillHoldsIsAnsweredWithNoBody() {
    TestTable table = TestTable.create("id int PRIMARY KEY, a int").publish();
    // Other tests' migrations may still be changing the catalog.
    Platform.eventually()
        .untilAsserted(() -> assertThat(status(catalog().version())).isEqualTo(204));
    String version = catalog().version();

    table.sql("CREATE INDEX ON $t (a)");

    assertThat(status(version)).isEqualTo(200);
  }

  private int status(@Nullable String version) {
    return platform.http().get("/v1/tables?unless=" + version, token).statusCode();
  }

  private Catalog catalog() {
    return platform.as(token).call("GET", "/v1/tables", null, Catalog.class);
  }

  private TableDetails details(TestTable table) {
    return catalog().details().stream()
        .filter(each -> each.table().equals(table.name()))
        .findFirst()
        .orElseThrow();
  }
}

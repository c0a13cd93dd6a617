package dev.roamcache.systemtests.master;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.Policy;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** ON CONFLICT DO NOTHING in an offline transaction. */
class InsertUnlessTest {
  private static final String ALL = "SELECT id, name, note FROM $t ORDER BY id";
  private static final String EDIT = "UPDATE $t SET note = 'edited' WHERE id = ";

  private final Uploader device = new Uploader(Map.of());
  private final TestTable table =
      TestTable.create(
              "id serial PRIMARY KEY, name text UNIQUE, note text DEFAULT current_user",
              "INSERT INTO $t (name, note) VALUES ('a', 'theirs')")
          .publish();

  @Test
  void onlyAClashInTheNamedColumnsLeavesARowOut() {
    assertThat(
            device.results(
                insert(
                    List.of(),
                    "id=1, name=x, note=n",
                    "id=5, name=a, note=n",
                    "id=6, name=b, note=n"),
                insert(List.of("name"), "id=7, name=a"),
                insert(List.of("id"), "id=7, name=a"),
                insert(List.of("note"), "id=7, name=c")))
        .containsExactly("ok", "ok", "constraint", "invalid");
    assertThat(table.query(ALL)).isEqualTo("[[1, a, theirs], [6, b, n]]");
  }

  @Test
  void manySingleRowsAreLeftOutOneByOne() {
    Uploader.Entry[] log =
        IntStream.range(10, 30)
            .mapToObj(id -> insert(List.of("name"), "id=" + id + ", name=" + id / 2))
            .toArray(Uploader.Entry[]::new);

    assertThat(device.results(log)).containsOnly("ok");
    assertThat(table.query("SELECT count(*) FROM $t")).isEqualTo("[[11]]");
  }

  @Test
  void theMastersRowIsNotOverwrittenAsIfItWereTheOneLeftOut() {
    String mine = "id=1, name=a, note=mine";
    Uploader.Entry earlier = insert(List.of("id"), mine, "id=5, name=b");

    assertThat(
            device.results(
                insert(List.of("id"), mine).step(table, EDIT + 1, mine),
                earlier,
                device.entry(table, EDIT + 1, mine).needs(earlier),
                device.entry(table, EDIT + 5, "id=5, name=b").needs(earlier)))
        .containsExactly("conflict", "ok", "conflict", "ok");
    assertThat(table.query(ALL)).isEqualTo("[[1, a, theirs], [5, b, edited]]");
  }

  @Test
  void theTemporaryKeyOfARowThatWasLeftOutStandsForNothing() {
    Uploader.Entry earlier = insert(List.of("name"), "id=-7, name=a").temporary(table, "id", "-7");

    List<Outcome> outcomes =
        device.upload(earlier, device.entry(table, EDIT + -7, "id=-7, name=a").needs(earlier));

    assertThat(outcomes).map(Outcome::code).containsExactly(null, "constraint");
    assertThat(outcomes.get(1).reason()).contains("ON CONFLICT skipped");
  }

  @Test
  void aHiddenColumnCannotBeNamed() {
    table.publish(Map.of("writable", true, "columns", List.of("id", "note")));

    assertThat(device.results(insert(List.of("name"), "id=5, note=n"))).doesNotContain("ok");
    assertThat(table.query("SELECT count(*) FROM $t")).isEqualTo("[[1]]");
  }

  private Uploader.Entry insert(List<String> clash, String... rows) {
    return device.begin(Policy.SEMANTIC).insertUnless(table, clash, rows);
  }
}

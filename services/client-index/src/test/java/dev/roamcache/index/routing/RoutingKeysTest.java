package dev.roamcache.index.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.parser.SqlParser;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutingKeysTest {
  private static final Table TABLE =
      new Table(
          "public",
          "t",
          List.of(
              Column.of("id", Kind.INTEGER),
              Column.of("owner", Kind.TEXT),
              Column.of("n", Kind.INTEGER),
              Column.of("done", Kind.BOOLEAN)),
          List.of("id"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      true          | done = true AND n = 1   | n
      owner = 'ann' | n = 1                   | owner
      owner = 'ann' | id IN (1, 2)            | id
      done = false  | owner = 'ann' AND n > 1 | owner
      true          | id = 1 OR owner IS NULL | id owner
      true          | id = 1 OR n > 1         |
      true          | n <> 1                  |
      """)
  void aConditionIsRoutedByItsNarrowestEqualities(String rule, String where, String columns) {
    RoutingKeys keys =
        RoutingKeys.of(Predicates.and(bound(rule), bound(where)), bound(rule), TABLE);
    assertThat(keys == null ? null : String.join(" ", new TreeSet<>(keys.columns())))
        .isEqualTo(columns);
  }

  @Test
  void equalValuesHaveOneKeyHoweverTheyAreSpelled() {
    assertThat(hash(Kind.NUMERIC, "1.50"))
        .isEqualTo(hash(Kind.NUMERIC, "1.5"))
        .isNotEqualTo(hash(Kind.NUMERIC, "15"));
    assertThat(hash(Kind.CHAR, "a  ")).isEqualTo(hash(Kind.CHAR, "a"));
    assertThat(hash(Kind.DOUBLE, "-0")).isEqualTo(hash(Kind.DOUBLE, "0"));
  }

  /** Stored changes lie under these numbers. With other ones, devices would miss them. */
  @Test
  void keysAreThoseThatEarlierReleasesStored() {
    assertThat(
            List.of(
                hash(Kind.BIGINT, "42"),
                hash(Kind.TEXT, "ann"),
                hash(Kind.NUMERIC, "1.5"),
                hash(Kind.DOUBLE, "1.5"),
                hash(Kind.BOOLEAN, "t"),
                hash(Kind.DATE, "2024-02-29"),
                hash(Kind.TIMESTAMP, "2024-02-29 12:00:00")))
        .containsExactly(
            1260889037, 1667737061, 387754951, -844434273, -1378548296, -1739754223, 1919296364);
  }

  private static int hash(Kind kind, String value) {
    return RoutingKeys.hash(DataType.of(kind).ordinal(value));
  }

  private static Predicate bound(String condition) {
    return Binder.predicate(SqlParser.condition(condition), TABLE, Parameters.NONE);
  }
}

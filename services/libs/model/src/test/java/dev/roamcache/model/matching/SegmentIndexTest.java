package dev.roamcache.model.matching;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.model.predicate.Comparisons;
import dev.roamcache.model.predicate.Operator;
import dev.roamcache.model.predicate.Predicate;
import dev.roamcache.model.predicate.Predicates;
import dev.roamcache.model.schema.Column;
import dev.roamcache.model.schema.Table;
import dev.roamcache.model.value.Columns;
import dev.roamcache.model.value.Kind;
import dev.roamcache.model.value.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SegmentIndexTest {
  private static final Table TABLE =
      new Table(
          "public",
          "t",
          List.of(
              Column.of("id", Kind.INTEGER),
              Column.of("n", Kind.INTEGER),
              Column.of("d", Kind.NUMERIC),
              Column.of("f", Kind.REAL),
              Column.of("s", Kind.TEXT)),
          List.of("id"));

  private static final Map<String, List<String>> VALUES =
      Map.of(
          "id", List.of("1", "2", "3", "4", "5", "6", "7", "8"),
          "n", List.of("-2147483648", "-1", "0", "1", "2", "3", "2147483647"),
          "d", List.of("-Infinity", "-0.5", "0", "1.0", "1.00", "1.000000000000000000001", "NaN"),
          "f", List.of("-Infinity", "-0", "0", "0.1", "0.5", "NaN"),
          "s",
              List.of(
                  "",
                  "a",
                  "a%",
                  "ab",
                  "abcdefghij",
                  "abcdefghik",
                  "b",
                  "\ud7ff",
                  "\uffff",
                  "😀",
                  "a😀"));

  private static final List<String> PATTERNS =
      List.of("a%", "a_", "%b", "a\\%", "ab", "abcdefghi%", "\ud7ff%", "😀%", "a😀%", "%");

  @Test
  void findsExactlyTheSegmentsThatSelectARowAsSegmentsComeAndGo() {
    int hitsSeen = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      SegmentIndex index = new SegmentIndex(TABLE);
      List<SegmentFilter> present = new ArrayList<>();
      for (int step = 0; step < 400; step++) {
        if (random.nextInt(3) > 0 || present.isEmpty()) {
          present.add(new SegmentFilter(TABLE, predicate(random, 3), List.of()));
          index.add(present.get(present.size() - 1));
        } else {
          index.remove(present.remove(random.nextInt(present.size())));
        }
        Row row = row(random);
        Set<SegmentFilter> hits = new HashSet<>();
        index.match(row, hits);
        assertThat(hits)
            .as("seed %d, step %d, row %s", seed, step, row)
            .isEqualTo(
                present.stream().filter(one -> one.selects(row)).collect(Collectors.toSet()));
        hitsSeen += hits.size();
      }
    }
    assertThat(hitsSeen).isPositive();
  }

  @Test
  void keepsUpWithManyRangesAddedAndRemovedInOrder() {
    SegmentIndex index = new SegmentIndex(TABLE);
    List<SegmentFilter> ranges = new ArrayList<>();
    for (int low = 0; low < 50_000; low++) {
      Predicate range =
          Predicates.and(
              new Predicate.Compare("s", Operator.EQ, "a"),
              new Predicate.Compare("n", Operator.GE, Integer.toString(low)),
              new Predicate.Compare("n", Operator.LT, Integer.toString(low + 4)));
      ranges.add(new SegmentFilter(TABLE, range, List.of()));
      index.add(ranges.get(low));
    }
    ranges.subList(0, 30_000).forEach(index::remove);

    for (int n = 29_990; n < 50_000; n++) {
      Set<SegmentFilter> hits = new HashSet<>();
      index.match(Row.of(Map.of("s", "a", "n", Integer.toString(n))), hits);
      assertThat(hits)
          .isEqualTo(Set.copyOf(ranges.subList(Math.max(30_000, n - 3), Math.max(30_000, n + 1))));
    }
  }

  @Test
  void alternativesUnderAnAndDoNotMultiplyWithoutLimit() {
    Predicate many =
        Predicates.and(
            IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        Predicates.or(
                            new Predicate.Compare("n", Operator.EQ, Integer.toString(i)),
                            new Predicate.Compare("id", Operator.EQ, Integer.toString(i))))
                .toList());

    assertThat(Route.of(many, TABLE)).hasSizeLessThanOrEqualTo(16).noneMatch(Route::exact);
  }

  private static Predicate predicate(Random random, int depth) {
    if (depth > 0 && random.nextInt(3) > 0) {
      List<Predicate> parts =
          IntStream.range(0, random.nextInt(6))
              .mapToObj(i -> predicate(random, depth - 1 - random.nextInt(2)))
              .toList();
      return random.nextInt(3) > 0 ? Predicates.and(parts) : Predicates.or(parts);
    }
    Column column = pick(random, TABLE.columns());
    List<String> values = VALUES.get(column.name());
    return switch (random.nextInt(8)) {
      case 0 -> new Predicate.IsNull(column.name(), random.nextBoolean());
      case 1 -> new Predicate.Like("s", pick(random, PATTERNS), random.nextInt(4) == 0);
      case 2 -> new Predicate.CompareColumns("id", pick(random, List.of(Operator.values())), "n");
      case 3 ->
          Comparisons.in(
              column,
              List.of(pick(random, values), pick(random, values), pick(random, values)),
              random.nextInt(4) == 0);
      default ->
          Comparisons.compare(
              column, pick(random, List.of(Operator.values())), pick(random, values));
    };
  }

  private static Row row(Random random) {
    return Row.of(
        Columns.of(TABLE.columnNames()),
        TABLE.columnNames().stream()
            .map(name -> random.nextInt(6) == 0 ? null : pick(random, VALUES.get(name)))
            .toList());
  }

  private static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}

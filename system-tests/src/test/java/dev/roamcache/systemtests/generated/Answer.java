package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a statement gave, on either side.
 *
 * @param count the rows that a write affected
 * @param error PostgreSQL's SQLSTATE or the device's code, and then the message; empty if none
 */
record Answer(
    List<String> columns, List<String> types, List<List<String>> rows, long count, String error) {
  static Answer affected(long count) {
    return new Answer(List.of(), List.of(), List.of(), count, "");
  }

  static Answer failed(String error) {
    return new Answer(List.of(), List.of(), List.of(), 0, error);
  }

  boolean failed() {
    return !error.isEmpty();
  }

  boolean failedWith(String... prefixes) {
    return Stream.of(prefixes).anyMatch(error::startsWith);
  }

  /** The first way in which another answer departs from this one, which is PostgreSQL's. */
  Optional<String> difference(Answer other, boolean ordered) {
    if (failed() || other.failed()) {
      // A device cannot know that the master too lacks a function or a collation that it has never
      // heard of.
      boolean unheardOf = error.contains("no_such") || error.contains("collation \"nowhere\"");
      return failed() && other.failedWith(unheardOf ? "unsupported:" : "invalid:")
          ? Optional.empty()
          : contrast("error", failed() ? error : "none", other.failed() ? other.error : "none");
    }
    return contrast("column names", columns, other.columns)
        .or(() -> contrast("column types", types, other.types))
        .or(() -> contrast("rows affected", count, other.count))
        .or(() -> firstDifferentRow(spelled(ordered), other.spelled(ordered)));
  }

  private List<String> spelled(boolean ordered) {
    Stream<String> lines =
        rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(value -> value == null ? "NULL" : "'" + value.replace("'", "''") + "'")
                        .collect(Collectors.joining(", ")));
    return (ordered ? lines : lines.sorted()).toList();
  }

  private static Optional<String> firstDifferentRow(List<String> expected, List<String> actual) {
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      String left = i < expected.size() ? expected.get(i) : "no row";
      String right = i < actual.size() ? actual.get(i) : "no row";
      if (!left.equals(right)) {
        return contrast(
            "row %d of %d and %d".formatted(i + 1, expected.size(), actual.size()), left, right);
      }
    }
    return Optional.empty();
  }

  private static Optional<String> contrast(String what, Object expected, Object actual) {
    return expected.equals(actual)
        ? Optional.empty()
        : Optional.of("%s\n  PostgreSQL: %s\n  device:     %s".formatted(what, expected, actual));
  }
}

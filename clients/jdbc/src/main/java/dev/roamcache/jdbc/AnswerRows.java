package dev.roamcache.jdbc;

import dev.roamcache.client.GeneratedKey;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Receipt;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The rows of a query's answer, or the generated keys of a batch's answers one after another. */
final class AnswerRows implements Rows {
  private record Temporary(String column, long value) {}

  private final QueryResult first;
  private final PgType[] types;

  /** Each answer, by the number of its first row. */
  private final TreeMap<Integer, QueryResult> answers = new TreeMap<>();

  private final Map<Temporary, Long> realKeys;
  private int size;
  private boolean complete = true;

  private AnswerRows(List<QueryResult> all, Map<Temporary, Long> realKeys) {
    this.realKeys = realKeys;
    first = all.get(0);
    types = first.columnTypes().stream().map(PgType::named).toArray(PgType[]::new);
    for (QueryResult answer : all) {
      // One text may write to several tables, and the keys are those of the first.
      if (answer == first
          || (answer.columns().equals(first.columns())
              && answer.columnTypes().equals(first.columnTypes()))) {
        answers.put(size, answer);
        size += answer.size();
        complete &= answer.complete();
      }
    }
  }

  static Rows of(QueryResult answer) {
    return new AnswerRows(List.of(answer), Map.of());
  }

  /**
   * Generated keys. A batch's were read before its commit, so the master's replace the temporary
   * ones.
   */
  static Rows of(List<QueryResult> answers, List<Receipt> commits) {
    Map<Temporary, Long> realKeys = new HashMap<>();
    for (Receipt commit : commits) {
      for (GeneratedKey key : commit.keys()) {
        realKeys.put(new Temporary(key.column(), key.temporary()), key.value());
      }
    }
    return new AnswerRows(answers, realKeys);
  }

  @Override
  public List<String> names() {
    return first.columns();
  }

  @Override
  public List<String> types() {
    return first.columnTypes();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public @Nullable Cell cell(int row, int column) {
    Map.Entry<Integer, QueryResult> part = partOf(row);
    QueryResult answer = part.getValue();
    int own = row - part.getKey();
    Object value = answer.value(own, column);
    if (value == null) {
      return null;
    }
    PgType type = types[column];
    if (!realKeys.isEmpty() && value instanceof Long key) {
      return Cell.of(type, realKeys.getOrDefault(new Temporary(names().get(column), key), key));
    }
    return new Cell(type, value, () -> Objects.requireNonNull(answer.text(own, column)));
  }

  @Override
  public boolean complete() {
    return complete;
  }

  @Override
  public boolean complete(int row) {
    return partOf(row).getValue().complete();
  }

  private Map.Entry<Integer, QueryResult> partOf(int row) {
    return Objects.requireNonNull(answers.floorEntry(row));
  }
}

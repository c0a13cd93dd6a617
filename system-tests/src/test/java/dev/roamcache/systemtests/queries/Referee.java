package dev.roamcache.systemtests.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Times;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import dev.roamcache.systemtests.harness.Platform;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts questions to PostgreSQL in batches, and notes where our answers differ from its own. */
final class Referee implements AutoCloseable {
  /** No answer is followed further than this many rows. */
  static final int MOST_ROWS = 50;

  /** A row type that PostgreSQL knows by name for as long as the connection lasts. */
  static final Type PAIR =
      Type.record(List.of("n", "t"), List.of(Type.INT4, Type.TEXT)).named("pair");

  private static final int BATCH = 2000;
  private static final int SHOWN_PER_SUBJECT = 3;
  private static final String ASK =
      """
      CREATE FUNCTION pg_temp.ask(query text, OUT type text, OUT texts text[], OUT error text)
      LANGUAGE plpgsql AS $$ BEGIN
        EXECUTE 'SELECT min(pg_typeof(v)::text), coalesce(array_agg(CASE WHEN num_nulls(v) = 0 '
          || 'THEN format(''%s'', v) END), ''{}'') FROM (' || query || ') AS s (v)' INTO type, texts;
      EXCEPTION WHEN OTHERS THEN error := SQLERRM;
      END $$""";

  /**
   * @param ulps how many of a float's last bits may differ
   * @param ours the text of each row, or a failure
   */
  record Question(
      String subject, String query, Type type, int ulps, Supplier<List<@Nullable String>> ours) {}

  private final Connection connection;
  private final List<Question> waiting = new ArrayList<>();
  private final Set<String> unproven = new TreeSet<>();
  private final Set<String> proven = new HashSet<>();
  private final Map<String, List<String>> differences = new TreeMap<>();
  private final long now;
  private int asked;
  private int refused;

  Referee() throws SQLException {
    connection = Platform.shared().connect();
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET TimeZone = 'UTC'; SET jit = off; SET lc_monetary = 'C'; SET lc_numeric = 'C'; SET lc_time = 'C'");
      statement.execute(ASK);
      statement.execute("CREATE TYPE pg_temp.pair AS (n int4, t text)");
      // One transaction, so that now() stands still.
      connection.setAutoCommit(false);
      ResultSet clock = statement.executeQuery("SELECT now()::text");
      clock.next();
      now = Times.parse(Kind.TIMESTAMPTZ, clock.getString(1));
    }
  }

  static String literal(@Nullable String text, Type type) {
    return (text == null ? "NULL" : "'" + text.replace("'", "''") + "'")
        + (type.is(Base.UNKNOWN) ? "" : "::" + sized(type));
  }

  static String sized(Type type) {
    int size = type.base().category() == 'D' ? type.size() - 1 : type.size();
    String modifier = type.is(Base.NUMERIC) ? size + "," + type.scale() : "" + size;
    return type.catalogName() + (type.size() == 0 ? "" : "(" + modifier + ")");
  }

  long now() {
    return now;
  }

  /** A subject that must have at least one value on which both sides agree. */
  void expect(String subject) {
    unproven.add(subject);
  }

  void ask(Question question) throws SQLException {
    waiting.add(question);
    if (waiting.size() == BATCH) {
      flush();
    }
  }

  Set<String> unproven() throws SQLException {
    flush();
    unproven.removeAll(proven);
    return unproven;
  }

  void assertAgreement() throws SQLException {
    List<String> faults = new ArrayList<>();
    unproven().forEach(subject -> faults.add("never compared with success: " + subject));
    differences.values().forEach(all -> all.stream().limit(SHOWN_PER_SUBJECT).forEach(faults::add));
    assertThat(String.join("\n", faults)).isEmpty();
    assertThat(refused).as("questions refused as unsupported").isLessThan(asked / 10);
  }

  private void flush() throws SQLException {
    String sql =
        "SELECT a.* FROM unnest(?) WITH ORDINALITY AS q (text, n), pg_temp.ask(q.text) AS a ORDER BY n";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setArray(
          1,
          connection.createArrayOf(
              "text",
              waiting.stream().map(each -> each.query() + " LIMIT " + MOST_ROWS).toArray()));
      ResultSet theirs = statement.executeQuery();
      for (Question question : waiting) {
        theirs.next();
        String difference = judge(question, theirs);
        if (difference != null) {
          differences
              .computeIfAbsent(question.subject(), none -> new ArrayList<>())
              .add(question.query() + "\n    " + difference);
        }
      }
    }
    asked += waiting.size();
    waiting.clear();
  }

  private @Nullable String judge(Question question, ResultSet answer) throws SQLException {
    String type = answer.getString(1);
    String error = answer.getString(3);
    List<String> theirs =
        error == null ? Arrays.asList((String[]) answer.getArray(2).getArray()) : List.of();
    List<@Nullable String> ours;
    try {
      ours = question.ours().get();
    } catch (RuntimeException e) {
      ErrorCode code = e instanceof Failure failure ? failure.code() : ErrorCode.INTERNAL;
      refused += code == ErrorCode.UNSUPPORTED ? 1 : 0;
      boolean fair =
          code == ErrorCode.UNSUPPORTED
              || (error != null && (code == ErrorCode.INVALID || code == ErrorCode.LIMIT));
      return fair ? null : contrast(e, error == null ? theirs : error);
    }
    if (error != null || !agree(ours, theirs, question.ulps())) {
      return contrast(ours, error == null ? theirs : error);
    }
    if (type != null && !type.equals(question.type().toString())) {
      return contrast(question.type(), type);
    }
    if (ours.stream().anyMatch(Objects::nonNull)) {
      proven.add(question.subject());
    }
    return null;
  }

  private static boolean agree(List<@Nullable String> ours, List<String> theirs, int ulps) {
    if (ours.equals(theirs) || ulps == 0 || ours.get(0) == null || theirs.get(0) == null) {
      return ours.equals(theirs);
    }
    double expected = Double.parseDouble(theirs.get(0));
    return Double.isFinite(expected)
        && Math.abs(Double.parseDouble(ours.get(0)) - expected) <= ulps * Math.ulp(expected);
  }

  private static String contrast(Object ours, Object theirs) {
    return "we: %.300s\n    PostgreSQL: %.300s".formatted(ours, theirs);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}

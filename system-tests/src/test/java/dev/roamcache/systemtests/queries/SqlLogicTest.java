package dev.roamcache.systemtests.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Options;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import dev.roamcache.systemtests.harness.Oracle;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.queries.LogicScript.Change;
import dev.roamcache.systemtests.queries.LogicScript.Question;
import dev.roamcache.systemtests.queries.LogicScript.Section;
import dev.roamcache.systemtests.queries.LogicScript.Step;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * SQLite's sqllogictest queries, answered by an offline device that holds every table. A second
 * device, online with a small cache, answers some of them too. The short run takes a sample of each
 * file; {@code -Droamcache.long=true} takes all.
 */
class SqlLogicTest {
  private static final boolean LONG = Boolean.getBoolean("roamcache.long");
  private static final int ONLINE_EVERY = LONG ? 13 : 7;
  private static final int FAILURES_SHOWN = 20;
  private static final Pattern TABLE = Pattern.compile("\\b(?:tab|t)\\d\\b(?!\\.)");

  private final List<String> failures = new ArrayList<>();
  private final Map<QueryResult.Source, Integer> onlineSources = new TreeMap<>();
  private int seen;
  private int asTheFile;
  private int asPostgresOnly;

  @ParameterizedTest
  @CsvSource({
    "index_between_1000_slt_good_0.test, 1, 11",
    "index_delete_100_slt_good_0.test, 17, 1",
    "select2.test, 1, 3",
    "select4.test, 1, 11"
  })
  void everyQueryGivesItsExpectedResultOrPostgresWhereTheTwoDiffer(
      String name, int everyNthSection, int everyNthQuery) throws Exception {
    Path file = Path.of(System.getProperty("roamcache.data"), "sqllogictest", name);
    assumeTrue(Files.exists(file), "the optional sqllogictest files are absent");
    List<Section> sections = LogicScript.read(file);
    for (int i = 0; i < sections.size(); i += LONG ? 1 : everyNthSection) {
      play(sections.get(i), LONG ? 1 : everyNthQuery);
    }
    System.out.printf(
        "%s: %d queries as the file expects, %d as PostgreSQL answers instead, %d wrong answers; online %s%n",
        name, asTheFile, asPostgresOnly, failures.size(), onlineSources);

    assertThat(
            failures.stream().sorted(Comparator.comparingInt(String::length)).limit(FAILURES_SHOWN))
        .as("the shortest of %d wrong answers", failures.size())
        .isEmpty();
    assertThat(asTheFile)
        .as("queries on which PostgreSQL and the file agree")
        .isGreaterThan(10 * asPostgresOnly);
    assertThat(onlineSources).containsKey(QueryResult.Source.SERVER);
    if (LONG) {
      assertThat(asTheFile + asPostgresOnly)
          .isEqualTo(
              Files.readAllLines(file).stream().filter(line -> line.startsWith("query ")).count());
    }
  }

  private void play(Section section, int everyNthQuery) throws SQLException {
    Platform platform = Platform.shared();
    String schema = Platform.unique("logic");
    List<String> tables =
        section.setUp().stream()
            .filter(sql -> sql.startsWith("CREATE TABLE"))
            .map(sql -> schema + "." + sql.split("[ (]+")[2])
            .toList();
    try (Oracle master = new Oracle(platform)) {
      master.run(
          "CREATE SCHEMA %1$s; SET search_path = %1$s; SET jit = off; SET synchronous_commit = off"
              .formatted(schema));
      master.run(String.join(";", section.setUp()) + "; ANALYZE " + String.join(", ", tables));
      tables.forEach(
          table -> platform.admin().put("/v1/tables/" + table, Map.of("writable", true)));
      try (Roamcache offline = Roamcache.open(options(platform, schema + "-offline"));
          // A small budget keeps it from holding everything, so queries go on being split.
          Roamcache online = Roamcache.open(options(platform, schema + "-online").budget(60_000))) {
        tables.forEach(table -> offline.cache("SELECT * FROM " + table));
        offline.disconnect();
        for (Step step : section.steps()) {
          if (step instanceof Change change) {
            master.run(change.sql());
            offline.execute(qualified(change.sql(), schema));
          } else if (step instanceof Question question && seen++ % everyNthQuery == 0) {
            ask(question, qualified(question.sql(), schema), master, offline, online);
          }
        }
      } finally {
        tables.forEach(table -> platform.admin().delete("/v1/tables/" + table));
        master.run("DROP SCHEMA " + schema + " CASCADE");
      }
    }
  }

  private void ask(
      Question question, String sql, Oracle master, Roamcache offline, Roamcache online)
      throws SQLException {
    List<String> right = question.written(master.answer(sql));
    if (seen % ONLINE_EVERY == 0) {
      rightAnswer("online", online.with(Consistency.STRICT), question, sql, right)
          .ifPresent(result -> onlineSources.merge(result.source(), 1, Integer::sum));
    }
    if (rightAnswer("offline", offline, question, sql, right).isPresent()) {
      if (right.equals(question.expected())) {
        asTheFile++;
      } else {
        asPostgresOnly++;
      }
    }
  }

  /** The device's answer if it is right. Otherwise notes the failure. */
  private Optional<QueryResult> rightAnswer(
      String who, Roamcache device, Question question, String sql, List<String> right) {
    Object given;
    try {
      QueryResult result = device.query(sql);
      given = question.written(Oracle.answer(result));
      if (given.equals(right)) {
        return Optional.of(result);
      }
    } catch (RoamcacheException e) {
      given = e.code() + ": " + e.getMessage();
    }
    failures.add("%n%s%n  expected %s%n  %s %s".formatted(question.sql(), right, who, given));
    return Optional.empty();
  }

  private static Options options(Platform platform, String device) {
    return Options.of(platform.url().toString(), platform.deviceToken(device));
  }

  private static String qualified(String sql, String schema) {
    return TABLE.matcher(sql).replaceAll(schema + ".$0");
  }
}

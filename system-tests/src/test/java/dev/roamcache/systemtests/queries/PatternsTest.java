package dev.roamcache.systemtests.queries;

import static dev.roamcache.systemtests.queries.TextCalls.assertFails;
import static dev.roamcache.systemtests.queries.TextCalls.call;
import static dev.roamcache.systemtests.queries.TextCalls.printed;
import static dev.roamcache.systemtests.queries.TextCalls.text;
import static dev.roamcache.systemtests.queries.TextSamples.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.queries.TextCalls.Given;
import java.sql.SQLException;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Random regular expressions, and LIKE and SIMILAR TO patterns, against PostgreSQL 17. {@code
 * -Droamcache.seed} picks others, and {@code -Droamcache.rounds} multiplies their number.
 */
class PatternsTest {
  private static final int ROUNDS = Integer.getInteger("roamcache.rounds", 1);
  private static final Given MEGABYTE =
      text("lorem ipsum, dolor 42 ".repeat(48_000) + "me@example.org");

  private final RandomPatterns random =
      new RandomPatterns(new Random(Long.getLong("roamcache.seed", 1)));

  private static Referee referee() throws SQLException {
    assumeTrue(Platform.shared().postgresVersion() == 17);
    return new Referee();
  }

  @Test
  void regularExpressionsMatchAndCaptureAlike() throws SQLException {
    try (Referee referee = referee()) {
      for (int i = 0; i < 1200 * ROUNDS; i++) {
        Given pattern = text(random.regex());
        Given flags = text("g" + random.pick(pool("¦¦¦¦i¦n¦p¦w¦x")));
        Given subject = text(random.text());
        TextCalls.ask(referee, "groups", call("regexp_matches", subject, pattern, flags));
        TextCalls.ask(
            referee,
            "places",
            call("regexp_replace", text(random.text()), pattern, text("<\\&:\\1:\\2>"), flags));
        TextCalls.ask(referee, "splits", call("regexp_split_to_array", subject, pattern));
      }
      referee.assertAgreement();
    }
  }

  @Test
  void theSameSyntaxIsRefused() throws SQLException {
    Given subject = text("aab A-z]0{1}1,2 #\n\\é^[:=.\b\33\13?7");
    try (Referee referee = referee()) {
      for (int i = 0; i < 2500 * ROUNDS; i++) {
        Given flags = text("g" + random.pick(pool("¦¦¦i¦n¦x")));
        TextCalls.ask(
            referee,
            "scraps",
            call("regexp_replace", subject, text(random.scraps()), text("<\\&>"), flags));
      }
      referee.assertAgreement();
    }
  }

  @Test
  void likeAndSimilarAgree() throws SQLException {
    try (Referee referee = referee()) {
      for (int i = 0; i < 600 * ROUNDS; i++) {
        Given subject = text(random.run(pool("a¦a¦b¦É¦%¦_¦\\¦😀"), 4));
        Given escape = text(random.pick(pool("\\¦\\¦#¦é¦")));
        Given like = text(random.run(pool("a¦b¦é¦%¦%¦%¦_¦_¦\\¦#"), 5));
        TextCalls.ask(referee, "like", call("~~", subject, like));
        TextCalls.ask(referee, "ilike", call("~~*", subject, call("like_escape", like, escape)));
        Given similar =
            text(random.run(pool("a¦b¦É¦é¦%¦%¦_¦\\¦#¦\\\"¦\\\"¦[¦]¦^¦[^a]¦(a|b)¦*¦+¦.¦{2}"), 7));
        TextCalls.ask(referee, "translation", call("similar_to_escape", similar, escape));
        TextCalls.ask(referee, "similar", call("substring", subject, similar, escape));
      }
      Given longText = text("a.%😀".repeat(3000));
      for (String end : pool("%¦_¦b%¦%\\%😀¦%\\")) {
        TextCalls.ask(
            referee, "long like", call("~~", longText, text("%" + "a.\\%_".repeat(400) + end)));
      }
      referee.assertAgreement();
    }
  }

  /** The budget of each call allows some fifty steps a character, so nothing here is quadratic. */
  @Test
  void aLongTextTakesWorkInProportion() {
    assertThat(printed(call("regexp_match", MEGABYTE, text("(\\w+)@(\\w+)\\.org"))))
        .isEqualTo("{me,example}");
    assertThat(printed(call("regexp_count", MEGABYTE, text("\\d+(?=.*@)")))).isEqualTo("48000");
    assertThat(printed(call("substring", MEGABYTE, text("^(\\S+\\s?)*$"))))
        .isEqualTo("me@example.org");
    assertThat(printed(call("~", text("a".repeat(100_000)), text("^(a+)+b")))).isEqualTo("f");
  }

  @Test
  void aRunawayEndsAtALimit() {
    Given letters = text("a".repeat(200_000));
    assertFails(
        call("~", text("a".repeat(301) + "b"), text("^(a*)(a*)(a*)(a*)\\1\\2\\3\\4b")),
        ErrorCode.LIMIT,
        "time");
    assertFails(call("~~", letters, text("%" + "a".repeat(20_000) + "b")), ErrorCode.LIMIT, "time");
    assertFails(call("~", letters, text("(".repeat(10_000))), ErrorCode.LIMIT, "complex");
    assertFails(call("~", letters, text("((a{255}){255}){255}")), ErrorCode.LIMIT, "complex");
    assertFails(
        call("regexp_replace", letters, text(""), letters, text("g")), ErrorCode.LIMIT, "memory");
  }

  @Test
  void whatIsLeftOutSaysSo() {
    assertFails(call("~", text("a"), text("(?b)a")), ErrorCode.UNSUPPORTED, "basic");
    assertFails(call("~", text("a"), text("[[.space.]]")), ErrorCode.UNSUPPORTED, "space");
  }
}

package dev.roamcache.systemtests.queries;

import static dev.roamcache.systemtests.queries.TextCalls.assertFails;
import static dev.roamcache.systemtests.queries.TextCalls.call;
import static dev.roamcache.systemtests.queries.TextCalls.text;
import static dev.roamcache.systemtests.queries.TextSamples.pool;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.queries.TextCalls.Given;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The cases and classes of characters, under each kind of collation, against PostgreSQL 17. */
class CharactersTest {
  private static final List<String> CLASSES =
      pool("alnum¦alpha¦ascii¦blank¦cntrl¦digit¦graph¦lower¦print¦punct¦space¦upper¦word¦xdigit");

  private record Named(String name) implements Collation {
    @Override
    public int compare(String a, String b) {
      return a.compareTo(b);
    }
  }

  @BeforeEach
  void needsTheVersionThatDevicesFollow() {
    assumeTrue(Platform.shared().postgresVersion() == 17);
  }

  private static Given collated(String text, String collation) {
    return new Given(
        Type.TEXT.collated(new Named(collation)),
        "(" + Referee.literal(text, Type.TEXT) + " COLLATE \"" + collation + "\")",
        () -> text);
  }

  /** Every character of the planes that have any, and the ends of the other planes. */
  @Test
  void theTablesArePostgresOwn() throws SQLException {
    int[] all =
        IntStream.rangeClosed(1, Character.MAX_CODE_POINT)
            .filter(c -> c < 0xd800 || (c > 0xdfff && c < 0x32400) || (c + 2 & 0xffff) < 0x200)
            .toArray();
    try (Referee referee = new Referee()) {
      for (int from = 0; from < all.length; from += 20_000) {
        Given some =
            collated(new String(all, from, Math.min(20_000, all.length - from)), "pg_c_utf8");
        for (String name : pool("lower¦upper¦initcap")) {
          TextCalls.ask(referee, name, call("md5", call(name, some)));
        }
        for (String name : pool("alpha¦graph¦lower¦print¦punct¦space¦upper")) {
          TextCalls.ask(referee, name, call("md5", without(name, some)));
        }
      }
      referee.assertAgreement();
    }
  }

  private static Given without(String characterClass, Given text) {
    return call("regexp_replace", text, text("[[:" + characterClass + ":]]+"), text(""), text("g"));
  }

  @Test
  void aCollationChangesCasesAndClasses() throws SQLException {
    RandomPatterns random = new RandomPatterns(new Random(Long.getLong("roamcache.seed", 1)));
    String ascii = new String(IntStream.range(1, 128).toArray(), 0, 127);
    try (Referee referee = new Referee()) {
      for (String collation :
          pool(
              "C¦POSIX¦ucs_basic¦pg_c_utf8¦und-x-icu¦de-x-icu¦tr-x-icu¦lt-x-icu¦el-x-icu¦nl-x-icu")) {
        for (String name : CLASSES) {
          TextCalls.ask(referee, name, without(name, collated(ascii, collation)));
        }
        for (int i = 0; i < 60 * Integer.getInteger("roamcache.rounds", 1); i++) {
          Given text =
              collated(
                  random.run(pool("a¦B¦i¦I¦j¦é¦É¦İ¦ı¦ß¦ǅ¦Σ¦ά¦ﬁ¦\u0307¦Ì¦ÿ¦ ¦-¦,¦'¦1¦&"), 4),
                  collation);
          for (String name : pool("lower¦upper")) {
            TextCalls.ask(referee, name + collation, call(name, text));
          }
          TextCalls.ask(referee, "initcap", call("initcap", text));
          for (String pattern : pool("%i%¦%É%¦%ς¦_")) {
            TextCalls.ask(referee, "ilike", call("~~*", text, text(pattern)));
          }
          TextCalls.ask(
              referee, "regex", call("~*", text, text(random.pick(pool("i¦I¦[h-j]¦b¦B¦[a-b]")))));
          if (!collation.endsWith("icu")) {
            TextCalls.ask(
                referee, "regex", call("~*", text, text(random.pick(pool("é¦ǅ¦[à-ÿ]¦\\w$¦İ")))));
          }
        }
      }
      referee.assertAgreement();
    }
  }

  @Test
  void whatWouldNotBeExactIsRefused() {
    assertFails(call("upper", collated("ά", "el-x-icu")), ErrorCode.UNSUPPORTED, "U+03AC");
    assertFails(call("~", collated("é", "de-x-icu"), text("\\w")), ErrorCode.UNSUPPORTED, "ICU");
    assertFails(call("lower", collated("A", "en_US.utf8")), ErrorCode.UNSUPPORTED, "en_US.utf8");
  }

  @Test
  void keywordsAreQuoted() throws SQLException {
    try (Referee referee = new Referee();
        Connection connection = Platform.shared().connect();
        ResultSet words =
            connection.createStatement().executeQuery("SELECT word FROM pg_get_keywords()")) {
      referee.expect("keywords");
      while (words.next()) {
        TextCalls.ask(referee, "keywords", call("quote_ident", text(words.getString(1))));
      }
      referee.assertAgreement();
    }
  }
}

package dev.roamcache.systemtests.queries;

import static dev.roamcache.systemtests.queries.TextCalls.assertFails;
import static dev.roamcache.systemtests.queries.TextCalls.call;
import static dev.roamcache.systemtests.queries.TextCalls.of;
import static dev.roamcache.systemtests.queries.TextCalls.printed;
import static dev.roamcache.systemtests.queries.TextCalls.syntax;
import static dev.roamcache.systemtests.queries.TextCalls.text;
import static dev.roamcache.systemtests.queries.TextCalls.whole;
import static dev.roamcache.systemtests.queries.TextSamples.pool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.queries.TextCalls.Given;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Random documents, arrays and rows, and calls that mix types, against PostgreSQL 17. */
class CompositeValuesTest {
  private static final int ROUNDS = Integer.getInteger("roamcache.rounds", 1);
  private static final Type JSON = Type.of(Base.JSON);
  private static final Type JSONB = Type.of(Base.JSONB);
  private static final List<Type> TYPES =
      Stream.concat(
              Stream.of(Base.values()).filter(base -> base.compareTo(Base.ENUM) < 0).map(Type::of),
              Stream.of(Type.INT4.array(), Type.TEXT.array()))
          .toList();

  private final Random random = new Random(Long.getLong("roamcache.seed", 1));
  private final RandomPatterns pieces = new RandomPatterns(random);
  private final Samples samples = new Samples(random);
  private final Referee referee = new Referee();

  CompositeValuesTest() throws SQLException {}

  @BeforeEach
  void needsTheVersionThatDevicesFollow() {
    assumeTrue(Platform.shared().postgresVersion() == 17);
  }

  @AfterEach
  void disconnect() throws SQLException {
    referee.close();
  }

  private void ask(String subject, Given given) throws SQLException {
    TextCalls.ask(referee, subject, given);
  }

  private void askCall(String name, Given... arguments) throws SQLException {
    ask(name + " of " + arguments.length, call(name, arguments));
  }

  private String document(int depth) {
    int kind = random.nextInt(depth > 2 ? 1 : 3 + (depth == 0 ? 4 : 0));
    if (kind == 0) {
      return pieces.pick(pool("null¦true¦false¦1¦1.0¦2¦\"a\"¦\"b\"¦\"\\u0061\""));
    }
    boolean array = kind % 2 == 1;
    return Stream.generate(
            () ->
                (array ? "" : pieces.pick(pool("\"a\":¦\"b\" : ¦\"0\":¦\"aa\":")))
                    + document(depth + 1))
        .limit(random.nextInt(4))
        .collect(Collectors.joining(",", array ? "[" : "{ ", array ? " ]" : "}"));
  }

  private Given sample(Type type) {
    return of(type, random.nextInt(8) == 0 ? null : samples.ofType(type));
  }

  private static Given row(Given... fields) {
    List<String> names = IntStream.rangeClosed(1, fields.length).mapToObj(i -> "f" + i).toList();
    return new Given(
        Type.record(names, Stream.of(fields).map(Given::type).toList()),
        "ROW(" + listed(fields) + ")",
        () -> Stream.of(fields).map(field -> field.value().get()).toList());
  }

  private static String listed(Given... values) {
    return Stream.of(values).map(Given::sql).collect(Collectors.joining(", "));
  }

  private static Given array(Given... items) {
    String name = items[0].type().is(Base.ARRAY) ? "$stack" : "$array";
    return syntax("ARRAY[" + listed(items) + "]", name, items);
  }

  /** The order of two values, after a trip through their text. Their keys must bear it out. */
  private static Given order(Given a, Given b) {
    Form form = Form.of(a.type());
    return new Given(
        Type.INT4,
        "(SELECT (a > b)::int - (a < b)::int FROM (VALUES (%s, %s)) AS given (a, b))"
            .formatted(a.sql(), b.sql()),
        () -> {
          Object left = a.value().get();
          Object right = b.value().get();
          if (left == null || right == null) {
            return null;
          }
          int order = form.compare(form.stored(form.format(left)), right);
          assertThat(form.key(left).equals(form.key(right))).as(listed(a, b)).isEqualTo(order == 0);
          return (long) Integer.signum(order);
        });
  }

  @Test
  void textsAreReadAlike() throws SQLException {
    for (int i = 0; i < 1000 * ROUNDS; i++) {
      String items = pieces.run(pool("a¦a¦,¦,¦,¦ ¦{¦}¦{a}¦{}¦{a,b}¦\"¦\"a,\"¦\\¦NULL¦nuLL"), 5);
      String bounds =
          pieces.pick(pool("¦¦¦¦¦¦ ¦[1]=¦[0:1]=¦ [-1:-1] [+2] = ¦[2:1]=¦[1:]=¦[1]¦[ 1]="));
      ask("array", of(Type.TEXT.array(), bounds + "{" + items + "}"));
      String json =
          pieces.run(
              pool(
                  "[¦]¦[]¦{¦}¦{\"a\":¦,¦ ¦\f¦\"¦\"a\"¦0¦1¦1¦-¦.¦e¦E+¦true¦nul¦\\¦\t¦\\u00¦\\ud83d¦\\ude00¦\\u0000¦\\n"),
              4);
      ask(
          "json",
          of(
              random.nextBoolean() ? JSON : JSONB,
              pieces.pick(pool("%s¦[%s]¦\"%s\"")).formatted(json)));
    }
    for (String number :
        pool("1e131071¦1e131072¦1e-16383¦1e-16384¦0e999999¦0e-16384¦0.0e1¦1e99999999999")) {
      ask("numbers", call("md5", call("jsonb_pretty", of(JSONB, number))));
    }
    referee.assertAgreement();
  }

  @Test
  void documentsAreSearchedAndChangedAlike() throws SQLException {
    for (int i = 0; i < 250 * ROUNDS; i++) {
      String text = document(0);
      Given one = of(JSONB, text);
      Given other = of(JSONB, document(random.nextInt(3)));
      Given path =
          of(
              Type.TEXT.array(),
              "{"
                  + pieces.run(pool("a,¦a,¦b,¦0,¦0,¦1,¦-1,¦-3,¦NULL,"), 2)
                  + pieces.pick(pool("a}¦0}¦-1}¦2}¦-4}")));
      Given flag = of(Type.BOOL, pieces.pick(pool("t¦f")));
      for (String operator : pool("@>¦<@¦||")) {
        askCall(operator, one, other);
      }
      for (String operator : pool("#>¦#>>¦#-¦-¦?|¦?&")) {
        askCall(operator, one, path);
      }
      askCall("#>", of(JSON, text), path);
      askCall("#>>", of(JSON, text), path);
      Given[] steps = {text(pieces.pick(pool("a¦b¦0¦-1"))), text(pieces.pick(pool("a¦0")))};
      for (String suffix : pool("_extract_path¦_extract_path_text")) {
        askCall("json" + suffix, of(JSON, text), steps[0], steps[1]);
        askCall("jsonb" + suffix, one, steps[0], steps[1]);
      }
      askCall("json_strip_nulls", of(JSON, text));
      askCall("jsonb_pretty", call("jsonb_strip_nulls", one));
      askCall("jsonb_set", one, path, other, flag);
      askCall("jsonb_insert", one, path, other, flag);
      ask("order", order(one, other));
    }
    for (String spaced : pool(" 1 ¦ null ¦ true ¦ \"a\" ¦ [] ¦ {} ")) {
      askCall("#>", of(JSON, spaced), of(Type.TEXT.array(), "{}"));
      askCall("#>>", of(JSON, spaced), of(Type.TEXT.array(), "{}"));
    }
    askCall("#>", of(JSON, "[[0], [1, 2, 3]]"), of(Type.TEXT.array(), "{1,-1}"));
    referee.assertAgreement();
  }

  @Test
  void arraysAreBuiltAndSubscriptedAlike() throws SQLException {
    for (int i = 0; i < 250 * ROUNDS; i++) {
      Given one = sample(Type.INT4.array());
      Given other = random.nextInt(3) == 0 ? one : sample(Type.INT4.array());
      Given from = whole(random.nextInt(5) - 1);
      Given to = whole(random.nextInt(5) - 1);
      String subject = "(" + one.sql() + ")";
      ask("one subscript", syntax(subject + "[" + from.sql() + "]", "$element", one, from));
      ask(
          "two subscripts",
          syntax(subject + "[" + from.sql() + "][" + to.sql() + "]", "$element", one, from, to));
      ask(
          "slice",
          syntax(subject + "[(" + from.sql() + "):(" + to.sql() + ")]", "$slice", one, from, to));
      ask(
          "head",
          syntax(subject + "[:(" + to.sql() + ")]", "$slice", one, whole(Integer.MIN_VALUE), to));
      ask(
          "tail",
          syntax(
              subject + "[(" + from.sql() + "):]", "$slice", one, from, whole(Integer.MAX_VALUE)));
      ask("stack", array(one, other));
      ask("order", order(one, other));
      ask(
          "order of rows",
          order(row(from, one, sample(Type.TEXT)), row(to, other, sample(Type.TEXT))));
      for (String name : pool("array_lower¦array_upper¦array_length¦generate_subscripts")) {
        askCall(name, sample(Type.INT4.array()), from);
      }
      askCall("generate_subscripts", one, from, of(Type.BOOL, "t"));
      askCall("array_agg", one);
      askCall("array_cat", one, other);
    }
    // Not among the samples, since PostgreSQL's generate_subscripts never ends on it in reverse.
    Given lowest = of(Type.INT4.array(), "[-2147483648:-2147483648]={1}");
    ask("lowest bound", call("array_append", lowest, whole(2)));
    ask("lowest bound", call("array_prepend", whole(2), lowest));
    referee.assertAgreement();
  }

  @Test
  void everyTypeBecomesTheSameTextAndJson() throws SQLException {
    for (int i = 0; i < 6 * ROUNDS; i++) {
      for (Type type : TYPES) {
        Given value = sample(type);
        Given row = row(value, row(sample(Type.TEXT)), sample(samples.pick(TYPES)));
        for (Given each : List.of(value, row, array(value, value))) {
          ask("printed", each);
          for (String name : pool("to_json¦to_jsonb¦json_agg¦jsonb_agg¦concat¦quote_nullable")) {
            askCall(name, each);
          }
        }
        for (String name :
            pool(
                "json_build_object¦jsonb_build_object¦json_object_agg¦jsonb_object_agg¦json_build_array")) {
          askCall(name, value, row);
        }
        askCall("row_to_json", row, sample(Type.BOOL));
        askCall("array_to_json", array(value, value), sample(Type.BOOL));
        askCall("array_to_string", array(value, value), text(","), sample(Type.TEXT));
        askCall(
            "array_remove",
            array(value, value),
            type.is(Base.ARRAY) ? sample(type.element()) : value);
        if (!type.is(Base.ARRAY) && !type.is(Base.BPCHAR)) {
          askCall("||", text("<"), value);
        }
      }
    }
    referee.assertAgreement();
  }

  @Test
  void formatFillsTheSameWay() throws SQLException {
    for (int i = 0; i < 600 * ROUNDS; i++) {
      String template =
          pieces.run(pool("%s¦%I¦%L¦%%¦ é¦%2$s¦%1$-4L¦%*s¦%3$*1$I¦%-*3$s¦%05s¦%¦%0$s¦%1$¦%d"), 3);
      Given width =
          of(
              samples.pick(List.of(Type.INT4, Type.TEXT)),
              samples.pick(Arrays.asList("0", "6", "-6", " 2", null)));
      askCall("format", text(template), width, sample(Type.TEXT), whole(3));
    }
    referee.assertAgreement();
  }

  @Test
  void whatIsTooDeepOrTooLargeEndsAtALimit() {
    String deepest = "[".repeat(500) + "]".repeat(500);
    assertThat(printed(call("json_strip_nulls", of(JSON, deepest)))).isEqualTo(deepest);
    assertThat(printed(call("@>", of(JSONB, deepest), of(JSONB, deepest)))).isEqualTo("t");
    assertFails(call("jsonb_build_array", of(JSONB, deepest)), ErrorCode.LIMIT, "deep");
    assertFails(call("jsonb_agg", of(JSONB, deepest)), ErrorCode.LIMIT, "deep");
    assertFails(of(JSON, "[".repeat(100_000)), ErrorCode.LIMIT, "deep");
    assertFails(of(JSONB, "[" + "1e99999,".repeat(9999) + "1]"), ErrorCode.LIMIT, "digits");
    assertFails(of(Type.TEXT.array(), "{".repeat(100_000)), ErrorCode.INVALID, "dimensions");
    Given many = whole(100_000_000);
    assertFails(call("repeat", text("ab"), many), ErrorCode.LIMIT, "memory");
    assertFails(call("lpad", text("ab"), many), ErrorCode.LIMIT, "memory");
    assertFails(call("format", text("%*s"), many, many), ErrorCode.LIMIT, "memory");
    Given letters = text("a".repeat(20_000));
    assertFails(call("replace", letters, text("a"), letters), ErrorCode.LIMIT, "memory");
  }

  @Test
  void aStoredDocumentIsNotReadToBeShown() {
    String tooDeep = "[".repeat(1000) + "]".repeat(1000);
    for (Form form : List.of(Form.of(JSON), Form.of(JSONB))) {
      assertThat(form.format(form.stored(tooDeep))).isSameAs(tooDeep);
    }
  }
}

package dev.roamcache.systemtests.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.Overload;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.function.array.ArrayLibrary;
import dev.roamcache.sql.function.json.JsonLibrary;
import dev.roamcache.sql.function.number.NumberLibrary;
import dev.roamcache.sql.function.number.NumberOperators;
import dev.roamcache.sql.function.text.TextLibrary;
import dev.roamcache.sql.function.time.TimeLibrary;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import dev.roamcache.systemtests.harness.Platform;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Every function, operator, cast and text form of the device's engine, against PostgreSQL 17.
 * {@code -Droamcache.seed} picks other values, and {@code -Droamcache.rounds} multiplies their
 * number.
 */
class EveryFunctionTest {
  private static final int ROUNDS = Integer.getInteger("roamcache.rounds", 1);

  private static final int MOST_PASSES = 30;

  /** The C library computes these for floats, and need not round the last bit as Java does. */
  private static final Set<String> FROM_LIBM =
      Set.of(
          "^ power pow exp ln log log10 cbrt ||/ sin cos tan cot asin acos atan atan2 sinh cosh tanh"
              .split(" "));

  private static final Set<String> ORDERED_SETS =
      Set.of("percentile_cont", "percentile_disc", "mode");
  private static final List<Type> SCALARS =
      Stream.of(Base.values()).filter(base -> base.compareTo(Base.ENUM) < 0).map(Type::of).toList();
  private static final List<Type> STAND_INS =
      List.of(Type.INT4, Type.TEXT, Type.NUMERIC, Type.BOOL);

  private final Random random = new Random(Long.getLong("roamcache.seed", 1));
  private final Samples samples = new Samples(random);
  private final Referee referee = new Referee();
  private final Library numbersAndTimes = new Library();
  private final Library others = new Library();

  EveryFunctionTest() throws SQLException {
    NumberOperators.addTo(numbersAndTimes);
    NumberLibrary.addTo(numbersAndTimes);
    TimeLibrary.addTo(numbersAndTimes);
    TextLibrary.addTo(others);
    JsonLibrary.addTo(others);
    ArrayLibrary.addTo(others);
  }

  private record Statement(long now) implements Context {
    @Override
    public void work(long steps) {}

    @Override
    public void require(long bytes) {
      if (bytes > 1 << 28) {
        throw ErrorCode.LIMIT.because("too large");
      }
    }

    @Override
    public void hold(long bytes) {}
  }

  @BeforeEach
  void needsTheVersionThatDevicesFollow() {
    assumeTrue(Platform.shared().postgresVersion() == 17);
  }

  @AfterEach
  void disconnect() throws SQLException {
    referee.close();
  }

  @Test
  void numbersAndTimesAgree() throws SQLException {
    walk(numbersAndTimes, (signature, types) -> samples.ofCall(signature.name(), types));
  }

  @Test
  void textsJsonAndArraysAgree() throws SQLException {
    Map<Signature, List<List<String>>> pools = new HashMap<>();
    walk(
        others,
        (signature, types) -> {
          List<List<String>> given = pools.computeIfAbsent(signature, TextSamples::ofCall);
          return given.isEmpty()
              ? types.stream().map(samples::ofType).toList()
              : samples.pick(given);
        });
  }

  private void walk(Library library, BiFunction<Signature, List<Type>, List<String>> arguments)
      throws SQLException {
    List<Signature> due =
        library.all().stream()
            .filter(
                each ->
                    !each.name().startsWith("$") && each.steadiness() != Signature.Steadiness.NEVER)
            .toList();
    due.forEach(signature -> referee.expect(subject(signature)));
    // Some functions give a value for few arguments, so those still without one are tried again.
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      for (Signature signature : due) {
        int calls = signature.parameters().contains(Type.TEXT) ? 200 : 60;
        for (int i = 0; i < (signature.parameters().isEmpty() ? 1 : calls * ROUNDS); i++) {
          List<Type> types = concrete(signature);
          List<List<@Nullable String>> rows = new ArrayList<>();
          int count = signature.body() instanceof Body.Aggregate ? 1 + random.nextInt(5) : 1;
          while (rows.size() < count) {
            List<@Nullable String> row = new ArrayList<>(arguments.apply(signature, types));
            row.replaceAll(text -> !signature.strict() && random.nextInt(8) == 0 ? null : text);
            rows.add(row);
          }
          referee.ask(question(Overload.best(List.of(signature), types).get(0), rows));
        }
      }
      Set<String> unproven = referee.unproven();
      due = due.stream().filter(signature -> unproven.contains(subject(signature))).toList();
    }
    referee.assertAgreement();
  }

  private static String subject(Signature signature) {
    return signature.name() + signature.parameters();
  }

  /** Types for one call, in place of those that a signature leaves open. */
  private List<Type> concrete(Signature signature) {
    List<Type> types = new ArrayList<>(signature.parameters());
    for (int more = signature.variadic() ? random.nextInt(3) : 0; more > 0; more--) {
      types.add(types.get(types.size() - 1));
    }
    Type common = samples.pick(STAND_INS);
    types.replaceAll(
        type ->
            type.is(Base.ANY)
                ? signature.name().equals("row_to_json") ? Referee.PAIR : samples.pick(STAND_INS)
                : type.is(Base.COMMON)
                    ? common
                    : type.equals(Type.of(Base.COMMON).array()) ? common.array() : type);
    return types;
  }

  private Referee.Question question(Overload overload, List<List<@Nullable String>> rows) {
    Signature signature = overload.signature();
    String name = signature.name();
    List<Type> types = overload.parameters();
    int last = types.size() - 1;
    String query;
    if (ORDERED_SETS.contains(name)) {
      Form form = Form.of(types.get(last));
      rows.forEach(row -> row.set(0, last > 0 ? rows.get(0).get(0) : row.get(0)));
      // PostgreSQL's sort is not stable, so of equal values that print differently one is kept.
      Map<Object, List<@Nullable String>> sorted = new TreeMap<>(form::compare);
      rows.replaceAll(
          row ->
              sorted.computeIfAbsent(
                  form.parse(Objects.requireNonNull(row.get(last))), value -> row));
      rows.sort(
          Comparator.comparing(
              row -> form.parse(Objects.requireNonNull(row.get(last))), form::compare));
      String direct = last > 0 ? Referee.literal(rows.get(0).get(0), Type.FLOAT8) : "";
      query =
          name
              + "("
              + direct
              + ") WITHIN GROUP (ORDER BY column"
              + types.size()
              + ")"
              + values(rows, types);
    } else if (signature.body() instanceof Body.Aggregate) {
      List<String> columns =
          IntStream.rangeClosed(1, types.size()).mapToObj(n -> "column" + n).toList();
      query =
          types.isEmpty()
              ? name + "(*) FROM generate_series(1, " + rows.size() + ")"
              : call(name, columns) + values(rows, types);
    } else {
      // On a device a transaction has no clock apart from its statement's.
      query = call(name.equals("statement_timestamp") ? "now" : name, literals(rows.get(0), types));
    }
    int ulps = FROM_LIBM.contains(name) && overload.result().is(Base.FLOAT8) ? 2 : 0;
    return new Referee.Question(
        subject(signature),
        "SELECT " + query,
        overload.result(),
        ulps,
        () -> run(overload, rows, new Statement(referee.now())));
  }

  private static String call(String name, List<String> arguments) {
    if (Character.isLetter(name.charAt(0))) {
      return "pg_catalog.\"" + name + "\"(" + String.join(", ", arguments) + ")";
    }
    return (arguments.size() > 1 ? arguments.get(0) + " " : "")
        + name
        + " "
        + arguments.get(arguments.size() - 1);
  }

  private static List<String> literals(List<@Nullable String> row, List<Type> types) {
    return IntStream.range(0, types.size())
        .mapToObj(i -> Referee.literal(row.get(i), types.get(i)))
        .toList();
  }

  private static String values(List<List<@Nullable String>> rows, List<Type> types) {
    return rows.stream()
        .map(row -> String.join(", ", literals(row, types)))
        .collect(Collectors.joining("), (", " FROM (VALUES (", ")) AS given"));
  }

  private static List<@Nullable String> run(
      Overload overload, List<List<@Nullable String>> rows, Context context) {
    List<Type> types = overload.parameters();
    Arguments.Site site = new Arguments.Site(types, overload.result());
    List<Arguments> calls = new ArrayList<>();
    for (List<@Nullable String> row : rows) {
      Object[] values = new Object[types.size()];
      Arrays.setAll(values, i -> row.get(i) == null ? null : parse(types.get(i), row.get(i)));
      calls.add(new Arguments(site, context, values));
    }
    Body body = overload.signature().body();
    List<@Nullable Object> results = new ArrayList<>();
    if (body instanceof Body.Scalar scalar) {
      results.add(scalar.apply(calls.get(0)));
    } else if (body instanceof Body.Aggregate aggregate) {
      Body.Accumulator accumulator = aggregate.start();
      calls.forEach(accumulator::add);
      results.add(accumulator.result());
    } else {
      Iterator<?> each = ((Body.Rows) body).apply(calls.get(0));
      while (results.size() < Referee.MOST_ROWS && each.hasNext()) {
        results.add(each.next());
      }
    }
    Form form = Form.of(overload.result());
    return results.stream().map(value -> value == null ? null : form.format(value)).toList();
  }

  /** The engine reads no rows from text, so a pair is taken apart here. */
  private static Object parse(Type type, String text) {
    if (!type.equals(Referee.PAIR)) {
      return Form.of(type).parse(text);
    }
    String[] fields = text.split("[(,)]");
    return List.of(Long.parseLong(fields[1]), fields[2]);
  }

  @Test
  void castsAgree() throws SQLException {
    List<Type> sources = new ArrayList<>(SCALARS);
    sources.addAll(List.of(Type.INT4.array(), Type.TEXT.array()));
    List<Type> targets = new ArrayList<>(sources);
    targets.addAll(
        List.of(
            Type.NUMERIC.sized(6, 2),
            Type.NUMERIC.sized(3, -1),
            Type.of(Base.VARCHAR).sized(3, 0),
            Type.of(Base.BPCHAR).sized(4, 0),
            Type.of(Base.TIME).sized(1, 0),
            Type.of(Base.TIMESTAMP).sized(3, 0)));
    for (Type from : sources) {
      for (Type to : targets) {
        boolean exists = Coercions.allows(from, to, Coercions.Use.EXPLICIT);
        String subject = from + " to " + Referee.sized(to);
        if (exists && !from.base().isText()) {
          referee.expect(subject);
        }
        for (int i = 0; i < (exists ? 25 * ROUNDS : 1); i++) {
          String text =
              from.base().isText()
                  ? samples.ofType(to)
                  : from.is(Base.JSONB) && i < 2
                      ? List.of("1.5", "true").get(i)
                      : samples.ofType(from);
          String query = "SELECT " + Referee.literal(text, from) + "::" + Referee.sized(to);
          referee.ask(
              new Referee.Question(subject, query, to, 0, () -> List.of(cast(text, from, to))));
        }
      }
    }
    referee.assertAgreement();
  }

  @Test
  void castsApplyUnaskedInTheSamePlaces() throws SQLException {
    for (Type from : SCALARS) {
      for (Type to : SCALARS) {
        // Besides what pg_cast lists, every type goes to and from a text through its own form.
        String unlisted =
            from.equals(to) ? "i" : to.base().isText() ? "a" : from.base().isText() ? "e" : "-";
        String listed =
            "SELECT coalesce(min(castcontext::text), '%s') FROM pg_cast WHERE castsource = '%s'::regtype AND casttarget = '%s'::regtype"
                .formatted(unlisted, from.catalogName(), to.catalogName());
        long uses =
            Stream.of(Coercions.Use.values())
                .filter(use -> Coercions.allows(from, to, use))
                .count();
        referee.ask(
            new Referee.Question(
                "contexts",
                listed,
                Type.TEXT,
                0,
                () -> List.of(List.of("-", "e", "a", "i").get((int) uses))));
        String either =
            "SELECT pg_typeof(coalesce(%s, %s))::text"
                .formatted(Referee.literal(null, from), Referee.literal(null, to));
        referee.ask(
            new Referee.Question(
                "common types", either, Type.TEXT, 0, () -> List.of(common(from, to))));
      }
    }
    referee.assertAgreement();
  }

  private static String common(Type a, Type b) {
    Type common = Coercions.common(List.of(a, b));
    if (common == null) {
      throw ErrorCode.INVALID.because("there is no common type");
    }
    return common.toString();
  }

  private static String cast(String text, Type from, Type to) {
    if (!Coercions.allows(from, to, Coercions.Use.EXPLICIT)) {
      throw ErrorCode.INVALID.because("there is no such cast");
    }
    return Form.of(to)
        .format(
            Coercions.converter(from, to, Coercions.Use.EXPLICIT).apply(Form.of(from).parse(text)));
  }

  @Test
  void formsReadPrintAndCompareAlike() throws SQLException {
    for (Type type : SCALARS) {
      Form form = Form.of(type);
      referee.expect("reading " + type);
      for (int i = 0; i < (type.is(Base.INTERVAL) ? 1500 : 150) * ROUNDS; i++) {
        String text = samples.spelling(type);
        referee.ask(
            new Referee.Question(
                "reading " + type,
                "SELECT " + Referee.literal(text, type),
                type,
                0,
                () -> List.of(form.format(form.stored(form.format(form.parse(text)))))));
      }
      for (int i = 0; type.isOrdered() && i < 60 * ROUNDS; i++) {
        String a = samples.ofType(type);
        String b = samples.ofType(type);
        String query =
            "SELECT (a > b)::int - (a < b)::int FROM (VALUES (%s, %s)) AS given (a, b)"
                .formatted(Referee.literal(a, type), Referee.literal(b, type));
        referee.ask(
            new Referee.Question(
                "comparing " + type,
                query,
                Type.INT4,
                0,
                () -> List.of(order(form, form.parse(a), form.parse(b)))));
      }
    }
    referee.assertAgreement();
  }

  private static String order(Form form, Object a, Object b) {
    int order = Integer.signum(form.compare(a, b));
    assertThat(form.key(a).equals(form.key(b)))
        .as("the keys of %s and %s", a, b)
        .isEqualTo(order == 0);
    return Integer.toString(order);
  }

  @Test
  void aCallMeansTheSameOverload() throws SQLException {
    List<Type> given = new ArrayList<>(SCALARS.subList(Base.INT2.ordinal(), Base.UUID.ordinal()));
    given.add(Type.UNKNOWN);
    for (String name :
        List.of(
            "+ - * / % ^ & << round trunc abs floor sqrt log mod power gcd sum avg stddev age to_char date_trunc date_part generate_series"
                .split(" "))) {
      List<Signature> signatures = new ArrayList<>(numbersAndTimes.named(name));
      signatures.addAll(others.named(name));
      referee.expect(name);
      for (Type first : given) {
        askForResultType(signatures, List.of(first));
        for (Type second : given) {
          askForResultType(signatures, List.of(first, second));
        }
      }
    }
    referee.assertAgreement();
  }

  private void askForResultType(List<Signature> signatures, List<Type> types) throws SQLException {
    String name = signatures.get(0).name();
    String call = call(name, types.stream().map(type -> Referee.literal(null, type)).toList());
    Supplier<List<@Nullable String>> ours =
        () -> {
          List<Overload> best = Overload.best(signatures, types);
          if (best.size() != 1) {
            throw ErrorCode.INVALID.because(best.size() + " overloads fit");
          }
          return List.of(best.get(0).result().toString());
        };
    referee.ask(
        new Referee.Question(
            name, "SELECT pg_typeof((SELECT " + call + "))::text", Type.TEXT, 0, ours));
  }

  @Test
  void randomValuesHaveTheirShapeAndVary() {
    Map<String, String> shapes =
        Map.of(
            "random",
            "0\\.\\d+|[\\d.]+e-\\d+",
            "gen_random_uuid",
            "[\\da-f]{8}-[\\da-f]{4}-4[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}");
    List<Signature> unsteady =
        Stream.concat(numbersAndTimes.all().stream(), others.all().stream())
            .filter(each -> each.steadiness() == Signature.Steadiness.NEVER)
            .toList();
    assertThat(unsteady).extracting(Signature::name).hasSameElementsAs(shapes.keySet());
    for (Signature signature : unsteady) {
      Overload overload = new Overload(signature, List.of(), signature.result());
      assertThat(
              Stream.generate(() -> run(overload, List.of(List.of()), new Statement(0)).get(0))
                  .limit(100))
          .doesNotHaveDuplicates()
          .allMatch(text -> text != null && text.matches(shapes.get(signature.name())));
    }
  }
}

package dev.roamcache.systemtests.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.Overload;
import dev.roamcache.sql.function.array.ArrayLibrary;
import dev.roamcache.sql.function.json.JsonLibrary;
import dev.roamcache.sql.function.text.TextLibrary;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.Type;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls the text, JSON and array functions by name, here and in PostgreSQL. */
final class TextCalls {
  /** A value, and how SQL writes it. */
  record Given(Type type, String sql, Supplier<@Nullable Object> value) {}

  /** A statement that may do only so much work, and has 64 MB. */
  static final class Budget implements Context {
    private long left;

    Budget(long steps) {
      left = steps;
    }

    @Override
    public long now() {
      return 0;
    }

    @Override
    public void work(long steps) {
      left -= steps;
      if (left < 0) {
        throw ErrorCode.LIMIT.because("out of time");
      }
    }

    @Override
    public void require(long bytes) {
      if (bytes > 64 << 20) {
        throw ErrorCode.LIMIT.because("out of memory");
      }
    }

    @Override
    public void hold(long bytes) {}
  }

  private static final Library LIBRARY = new Library();

  static {
    TextLibrary.addTo(LIBRARY);
    JsonLibrary.addTo(LIBRARY);
    ArrayLibrary.addTo(LIBRARY);
  }

  private TextCalls() {}

  static Given of(Type type, @Nullable String text) {
    return new Given(
        type, Referee.literal(text, type), () -> text == null ? null : Form.of(type).parse(text));
  }

  static Given text(@Nullable String text) {
    return of(Type.TEXT, text);
  }

  static Given whole(long number) {
    return of(Type.INT4, Long.toString(number));
  }

  /** A call, which PostgreSQL is given as a function or an operator of the same name. */
  static Given call(String name, Given... arguments) {
    List<String> sql = Stream.of(arguments).map(Given::sql).toList();
    return syntax(
        Character.isLetter(name.charAt(0))
            ? "pg_catalog.\"" + name + "\"(" + String.join(", ", sql) + ")"
            : "(" + sql.get(0) + " " + name + " " + sql.get(1) + ")",
        name,
        arguments);
  }

  /** A call that SQL writes in some other way. Rows come as an array, and an aggregate sees two. */
  static Given syntax(String sql, String name, Given... arguments) {
    List<Type> types = Stream.of(arguments).map(Given::type).toList();
    List<Overload> best = Overload.best(LIBRARY.named(name), types);
    assertThat(best).as(sql).hasSize(1);
    Overload overload = best.get(0);
    Supplier<@Nullable Object> value = () -> run(overload, new Budget(50_000_000), arguments);
    Body body = overload.signature().body();
    if (body instanceof Body.Rows) {
      return new Given(Type.TEXT.array(), "ARRAY(SELECT " + sql + "::text)", value);
    }
    String twice = "(SELECT " + sql + " FROM generate_series(1, 2))";
    return new Given(overload.result(), body instanceof Body.Aggregate ? twice : sql, value);
  }

  private static @Nullable Object run(Overload overload, Context context, Given... arguments) {
    Object[] values = Stream.of(arguments).map(each -> each.value().get()).toArray();
    List<Type> types = Stream.of(arguments).map(Given::type).toList();
    Arguments call = new Arguments(new Arguments.Site(types, overload.result()), context, values);
    Body body = overload.signature().body();
    if (body instanceof Body.Scalar scalar) {
      return overload.signature().strict() && Arrays.asList(values).contains(null)
          ? null
          : scalar.apply(call);
    }
    if (body instanceof Body.Aggregate aggregate) {
      Body.Accumulator accumulator = aggregate.start();
      accumulator.add(call);
      accumulator.result();
      accumulator.add(call);
      return accumulator.result();
    }
    if (Arrays.asList(values).contains(null)) {
      return SqlArray.EMPTY;
    }
    List<@Nullable Object> rows = new ArrayList<>();
    ((Body.Rows) body).apply(call).forEachRemaining(rows::add);
    return SqlArray.of(rows).map(Form.of(overload.result())::format);
  }

  static @Nullable String printed(Given given) {
    Object value = given.value().get();
    return value == null ? null : Form.of(given.type()).format(value);
  }

  static void ask(Referee referee, String subject, Given given) throws SQLException {
    referee.expect(subject);
    referee.ask(
        new Referee.Question(
            subject,
            "SELECT " + given.sql(),
            given.type(),
            0,
            () -> Collections.singletonList(printed(given))));
  }

  static void assertFails(Given given, ErrorCode code, String cause) {
    assertThatThrownBy(() -> printed(given))
        .isInstanceOfSatisfying(
            Failure.class, failure -> assertThat(failure.code()).isEqualTo(code))
        .hasMessageContaining(cause);
  }
}

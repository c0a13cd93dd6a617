package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.protocol.value.Times;
import dev.roamcache.sql.parser.PrimaryParser;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns Java values into literals, and literals into values or SQL. */
final class Literals {
  private Literals() {}

  /**
   * The literal for a parameter.
   *
   * @param typed whether a date or an array has a type of its own, and does not take the one it
   *     meets
   */
  static Term.Literal of(@Nullable Object value, boolean typed) {
    if (value == null
        || value instanceof CharSequence
        || value instanceof UUID
        || value instanceof Character) {
      return new Term.Literal(Type.UNKNOWN, value == null ? null : value.toString());
    }
    if (value instanceof Boolean || value instanceof Float) {
      return new Term.Literal(
          value instanceof Float ? Type.of(Base.FLOAT4) : Type.BOOL, value.toString());
    }
    if (value instanceof Number) {
      return PrimaryParser.number(value.toString());
    }
    if (value instanceof byte[] bytes) {
      return new Term.Literal(Type.of(Base.BYTEA), Input.hex(bytes));
    }
    if (value instanceof Enum<?> label) {
      return new Term.Literal(Type.UNKNOWN, label.name());
    }
    if (value instanceof Duration || value instanceof Period) {
      return new Term.Literal(Type.INTERVAL, value.toString());
    }
    List<?> members = members(value);
    return members == null ? moment(value, typed) : array(members, typed);
  }

  private static @Nullable List<?> members(Object value) {
    if (value instanceof Collection<?> members) {
      return new ArrayList<>(members);
    }
    if (value instanceof int[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    if (value instanceof long[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    return value instanceof Object[] members ? Arrays.asList(members) : null;
  }

  private static Term.Literal array(List<?> members, boolean typed) {
    List<Type> types = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    for (Object member : members) {
      Term.Literal literal = of(member, typed);
      String text = literal.text();
      types.add(literal.type());
      boolean bare = text == null || members(Objects.requireNonNull(member)) != null;
      texts.add(
          bare
              ? String.valueOf(text)
              : '"'
                  + Objects.requireNonNull(text).replace("\\", "\\\\").replace("\"", "\\\"")
                  + '"');
    }
    Type common = typed ? Coercions.common(types) : null;
    return new Term.Literal(
        common == null || common.is(Base.UNKNOWN) ? Type.UNKNOWN : common.array(),
        "{" + String.join(",", texts) + "}");
  }

  private static Term.Literal moment(Object value, boolean typed) {
    Instant instant =
        value instanceof OffsetDateTime time
            ? time.toInstant()
            : value instanceof ZonedDateTime zoned
                ? zoned.toInstant()
                : value instanceof Instant same ? same : null;
    if (instant != null) {
      return new Term.Literal(Type.of(Base.TIMESTAMPTZ), Times.of(instant));
    }
    Base base =
        value instanceof LocalDate
            ? Base.DATE
            : value instanceof LocalTime
                ? Base.TIME
                : value instanceof LocalDateTime ? Base.TIMESTAMP : null;
    if (base == null) {
      throw ErrorCode.INVALID.because("a parameter cannot be a " + value.getClass().getName());
    }
    return new Term.Literal(typed ? Type.of(base) : Type.UNKNOWN, value.toString());
  }

  static @Nullable Object value(Term.Literal literal) {
    return literal.text() == null ? null : Form.of(literal.type()).parse(literal.text());
  }

  static String sql(Term.Literal literal) {
    String text = literal.text();
    Type type = literal.type();
    if (text == null) {
      return "NULL";
    }
    if (type.is(Base.BOOL)
        || (type.base().isNumber()
            && Numbers.isFinite(text)
            && PrimaryParser.number(text).type().equals(type))) {
      return text.startsWith("-") ? "(" + text + ")" : text;
    }
    String name = type.kind().isOrdered() ? type.kind().sqlName() : type.toString();
    return "'" + text.replace("'", "''") + "'" + (type.is(Base.UNKNOWN) ? "" : "::" + name);
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Placeholder;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.type.Type;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The values of a statement's {@code ?} and {@code :name}, and the clock behind {@code now()}. A
 * collection fills an IN list, or is an array.
 */
public record Parameters(
    List<? extends @Nullable Object> positional, Map<String, ?> named, Clock clock) {
  public static final Parameters NONE = of(List.of());

  /**
   * The types of what fills a placeholder. Statements that agree in these can share a plan.
   *
   * @param collection whether the first value is a collection's text as an array, and any second
   *     its only member
   * @param first the placeholder whose values stand for this one's, or -1
   */
  public record Shape(List<Type> types, boolean collection, int first) {
    Shape(List<Type> types, boolean collection) {
      this(types, collection, -1);
    }
  }

  /** A statement's parameters as its plan takes them: the values of all placeholders in a row. */
  public record Inputs(List<Shape> shapes, @Nullable Object[] values) {
    /**
     * With equal values as one, so that {@code n + ?} in GROUP BY is the {@code n + ?} that is
     * selected.
     */
    public Inputs merged() {
      Map<List<Object>, Integer> firsts = new HashMap<>();
      List<Shape> merged = new ArrayList<>();
      int start = 0;
      for (Shape shape : shapes) {
        int end = start + shape.types().size();
        Integer first =
            firsts.putIfAbsent(
                List.of(shape, Arrays.asList(values).subList(start, end)), merged.size());
        merged.add(first == null ? shape : new Shape(shape.types(), shape.collection(), first));
        start = end;
      }
      return new Inputs(merged, values);
    }
  }

  public static Parameters of(List<? extends @Nullable Object> positional) {
    return new Parameters(positional, Map.of(), Clock.systemUTC());
  }

  public Inputs inputs(Parsed statement) {
    List<Shape> shapes = new ArrayList<>(statement.placeholders().size());
    List<@Nullable Object> values = new ArrayList<>(statement.placeholders().size());
    for (Placeholder place : statement.placeholders()) {
      Object given = value(place);
      if (given instanceof Integer
          || (given instanceof Long && place.role() != Placeholder.Role.ARITHMETIC)) {
        long number = ((Number) given).longValue();
        shapes.add(new Shape(List.of((int) number == number ? Type.INT4 : Type.INT8), false));
        values.add(number);
        continue;
      }
      List<Term.Literal> literals = literals(given, place.role());
      shapes.add(
          new Shape(
              literals.stream().map(Term.Literal::type).toList(), isEither(given, place.role())));
      literals.forEach(each -> values.add(Literals.value(each)));
    }
    return new Inputs(shapes, values.toArray());
  }

  /**
   * The statement's text with each parameter written out, so that it can be shown and run again.
   */
  public String inline(Parsed statement) {
    return inline(statement, Set.of());
  }

  /** The same, given the placeholders whose collections were bound as arrays. */
  public String inline(Parsed statement, Set<Integer> arrays) {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < statement.placeholders().size(); i++) {
      Placeholder place = statement.placeholders().get(i);
      List<Term.Literal> literals = literals(value(place), place.role());
      if (isEither(value(place), place.role())) {
        literals = List.of(literals.get(arrays.contains(i) ? 0 : literals.size() - 1));
      }
      text.append(statement.text(), copied, place.start());
      text.append(literals.stream().map(Literals::sql).collect(Collectors.joining(", ")));
      copied = place.end();
    }
    return text.append(statement.text().substring(copied)).toString();
  }

  /** The literals that {@code :name} stands for. */
  List<Term.Literal> expand(String name) {
    Object value = named.get(name);
    if (value == null) {
      throw ErrorCode.INVALID.because("there is no value for :" + name);
    }
    return literals(value, Placeholder.Role.LISTED);
  }

  private @Nullable Object value(Placeholder place) {
    if (place.parameter() >= positional.size()) {
      throw ErrorCode.INVALID.because("parameter " + (place.parameter() + 1) + " has no value");
    }
    return positional.get(place.parameter());
  }

  /**
   * Where a collection of one may stand for its member, only the binder can tell which is meant.
   */
  private static boolean isEither(@Nullable Object value, Placeholder.Role role) {
    return value instanceof Collection<?> && role == Placeholder.Role.PLAIN;
  }

  private static List<Term.Literal> literals(@Nullable Object value, Placeholder.Role role) {
    if (value instanceof Collection<?> members && role == Placeholder.Role.LISTED) {
      return members.stream().map(each -> Literals.of(each, false)).toList();
    }
    if (role == Placeholder.Role.ARITHMETIC
        && (value instanceof Long || value instanceof BigDecimal)) {
      return List.of(
          new Term.Literal(value instanceof Long ? Type.INT8 : Type.NUMERIC, value.toString()));
    }
    Term.Literal whole =
        Literals.of(
            value, role == Placeholder.Role.COMPUTED || role == Placeholder.Role.ARITHMETIC);
    return value instanceof Collection<?> members && members.size() == 1 && isEither(value, role)
        ? List.of(
            whole,
            new Term.Literal(Type.UNKNOWN, Literals.of(members.iterator().next(), false).text()))
        : List.of(whole);
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.sql.parser.TableName;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the binders of one statement share. */
final class Binding {
  private static final int MOST_STEPS = 10 * Limits.PREDICATE_SIZE;
  private static final int MOST_SCANS = 500;

  final Schema schema;

  private final Parameters parameters;
  private final List<Parameters.Shape> shapes;
  private final int[] firstValues;

  /** For each parameter that is a collection, its placeholder. */
  private final Map<Integer, Integer> collections = new HashMap<>();

  private final Set<Integer> arrays = new HashSet<>();
  private int slots;
  private int scans;
  private int steps;
  private int depth;

  Binding(Schema schema, Parameters parameters, List<Parameters.Shape> shapes) {
    this.schema = schema;
    this.parameters = parameters;
    this.shapes = shapes;
    firstValues = new int[shapes.size() + 1];
    for (int i = 0; i < shapes.size(); i++) {
      firstValues[i + 1] = firstValues[i] + shapes.get(i).types().size();
      if (shapes.get(i).collection()) {
        collections.put(firstValues[i], i);
      }
    }
  }

  Expr.Slot slot(Type type) {
    return new Expr.Slot(slots++, type);
  }

  List<Expr.Slot> slots(List<? extends Expr> values) {
    return values.stream().map(value -> slot(value.type())).toList();
  }

  int slotCount() {
    return slots;
  }

  Rel.Scan scan(TableName name) {
    if (++scans > MOST_SCANS) {
      throw ErrorCode.LIMIT.because("a statement reads more than " + MOST_SCANS + " tables");
    }
    Relation table = schema.table(name);
    return new Rel.Scan(table, table.types().stream().map(this::slot).toList());
  }

  /** BETWEEN repeats its subject, so nesting it could otherwise cost exponential time. */
  <T> T step(Supplier<T> work) {
    if (++depth > 2 * Limits.PREDICATE_DEPTH || ++steps > MOST_STEPS) {
      throw ErrorCode.LIMIT.because("the statement has too many terms, or nests them too deeply");
    }
    T bound = work.get();
    depth--;
    return bound;
  }

  /** The values that a parameter stands for; null for any other term. */
  @Nullable List<Expr> expand(Term term) {
    if (term instanceof Term.Named named) {
      return parameters.expand(named.name()).stream()
          .<Expr>map(each -> new Expr.Constant(each.type(), Literals.value(each)))
          .toList();
    }
    if (!(term instanceof Term.Positional positional)) {
      return null;
    }
    int place = positional.place();
    if (place >= shapes.size()) {
      throw ErrorCode.INVALID.because("parameter " + (place + 1) + " has no value");
    }
    Parameters.Shape shape = shapes.get(place);
    int start = firstValues[shape.first() < 0 ? place : shape.first()];
    return IntStream.range(0, shape.collection() ? 1 : shape.types().size())
        .<Expr>mapToObj(i -> new Expr.Parameter(start + i, shape.types().get(i)))
        .toList();
  }

  /** A collection is an array where one is wanted, and elsewhere its only member. */
  Expr settled(Expr value, Type wanted) {
    Integer place =
        value instanceof Expr.Parameter parameter ? collections.get(parameter.index()) : null;
    if (place == null) {
      return value;
    }
    if (wanted.is(Base.ARRAY) || wanted.name().startsWith("_")) {
      arrays.add(place);
      return value;
    }
    if (shapes.get(place).types().size() == 1) {
      throw misplacedList();
    }
    return new Expr.Parameter(firstValues[place] + 1, Type.UNKNOWN);
  }

  static Failure misplacedList() {
    return ErrorCode.INVALID.because("a list of values can only fill an IN list, or be an array");
  }

  Set<Integer> arrays() {
    return arrays;
  }

  /** The value in another type, by a cast that applies in this use. */
  Expr convert(Expr given, Type type, Coercions.Use use) {
    Expr value = settled(given, type);
    Type from = value.type();
    Type to =
        type.base().isText() && type.collation() == null ? type.collated(from.collation()) : type;
    if (from.isLike(to)
        && Coercions.keepsValues(from, to)
        && Objects.equals(from.collation(), to.collation())) {
      return value;
    }
    if (!Coercions.allows(from, to, use)) {
      throw (from.is(Base.OTHER) ? ErrorCode.UNSUPPORTED : ErrorCode.INVALID)
          .because("cannot convert " + from + " to " + to);
    }
    if (value instanceof Expr.Constant constant
        && (constant.value() == null || use != Coercions.Use.EXPLICIT || from.is(Base.UNKNOWN))) {
      return new Expr.Constant(
          to,
          constant.value() == null
              ? null
              : Coercions.converter(from, to, use).apply(constant.value()));
    }
    return new Expr.Apply(new Action.Cast(use), List.of(value), to);
  }

  Expr convert(Expr value, Type type) {
    return convert(value, type, Coercions.Use.IMPLICIT);
  }

  /** A bare string that has met nothing with a type is a text. */
  Expr known(Expr value) {
    return value.type().is(Base.UNKNOWN) ? convert(value, Type.TEXT) : value;
  }

  Expr ordered(Expr given) {
    Expr value = known(given);
    if (!value.type().isOrdered()) {
      throw ErrorCode.UNSUPPORTED.because(
          "values of " + value.type() + " cannot be compared, sorted or grouped on");
    }
    return value;
  }

  static Type common(List<? extends Expr> values) {
    Type type = Coercions.common(values.stream().map(Expr::type).toList());
    if (type == null) {
      ErrorCode code =
          values.stream().anyMatch(each -> each.type().is(Base.OTHER))
              ? ErrorCode.UNSUPPORTED
              : ErrorCode.INVALID;
      throw code.because(
          "cannot combine "
              + values.stream()
                  .map(Expr::type)
                  .filter(each -> !each.is(Base.UNKNOWN))
                  .map(Type::toString)
                  .distinct()
                  .collect(Collectors.joining(" with ")));
    }
    Collations.shared(values);
    return type.is(Base.UNKNOWN) ? Type.TEXT : type;
  }

  /** The values in the type that they have in common. */
  List<Expr> alike(List<Expr> values) {
    Type type = common(values);
    return values.stream().map(value -> convert(value, type)).toList();
  }
}

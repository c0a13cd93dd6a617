package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.parser.Place;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.parser.Term.Construct;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Action.Basic;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Statement;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves a term's names and gives it a type. */
final class TermBinder {
  private final Scope scope;
  private final Binding binding;
  private final ComparisonBinder comparisons;
  private final CallBinder calls;

  TermBinder(Scope scope) {
    this.scope = scope;
    binding = scope.binding;
    calls = new CallBinder(scope, this);
    comparisons = new ComparisonBinder(scope, this);
  }

  /** A bare string or NULL stays of the type unknown. */
  Expr bind(Term term) {
    return binding.step(() -> dispatch(term));
  }

  List<Expr> bind(List<Term> terms) {
    return terms.stream().map(this::bind).toList();
  }

  Expr condition(@Nullable Term term) {
    return term == null ? Expr.TRUE : truth(bind(term));
  }

  Expr truth(Expr value) {
    if (!value.type().is(Base.BOOL) && !value.type().is(Base.UNKNOWN)) {
      throw ErrorCode.INVALID.because("a condition must be boolean, not " + value.type());
    }
    return binding.convert(value, Type.BOOL);
  }

  Order order(Query.Sort sort) {
    return new Order(binding.ordered(bind(sort.term())), sort.descending(), sort.nullsFirst());
  }

  CallBinder calls() {
    return calls;
  }

  ComparisonBinder comparisons() {
    return comparisons;
  }

  private Expr dispatch(Term term) {
    List<Expr> parameter = binding.expand(term);
    if (parameter != null) {
      if (parameter.size() != 1) {
        throw Binding.misplacedList();
      }
      return parameter.get(0);
    }
    if (term instanceof Term.Reference reference) {
      return scope.column(reference).value();
    }
    if (term instanceof Term.Literal literal) {
      return new Expr.Constant(literal.type(), Literals.value(literal));
    }
    if (term instanceof Term.Operation operation) {
      return Place.naming(operation.at(), () -> comparisons.operation(operation));
    }
    if (term instanceof Construct construct) {
      return Place.naming(construct.at(), () -> construct(construct));
    }
    if (term instanceof Term.Call call) {
      return Place.naming(call.at(), () -> calls.call(call));
    }
    if (term instanceof Term.Quantified quantified) {
      return Place.naming(quantified.at(), () -> comparisons.quantified(quantified));
    }
    if (term instanceof Term.Cast cast) {
      return Place.naming(cast.type().at(), () -> cast(cast));
    }
    return other(term);
  }

  private Expr other(Term term) {
    if (term instanceof Term.Subquery subquery) {
      String key = subquery.kind() + subquery.spelling();
      Expr known = scope.subqueries.get(key);
      Expr bound = known == null || Reads.of(known).random() ? subquery(subquery) : known;
      scope.subqueries.put(key, bound);
      return bound;
    }
    if (term instanceof Term.Collate collate) {
      return Place.naming(collate.at(), () -> collate(collate));
    }
    if (term instanceof Term.Titled titled) {
      return bind(titled.term());
    }
    if (term instanceof Term.Field field) {
      Expr row = bind(field.term());
      int index =
          row.type().is(Base.RECORD)
              ? row.type().names().indexOf(String.valueOf(field.field().among(row.type().names())))
              : -1;
      if (index < 0) {
        throw row.type().is(Base.OTHER)
            ? Place.unsupported("a field of " + row.type(), field.at())
            : Place.invalid(row.type() + " has no field " + field.field().text(), field.at());
      }
      return part(row, index);
    }
    if (term instanceof Term.Part part) {
      Expr row = bind(part.row());
      if (row.type().parts().size() != part.count()) {
        throw Place.invalid("SET needs a value for each of its columns", part.at());
      }
      return part(row, part.index());
    }
    if (term instanceof Term.Star star && star.table() != null) {
      return scope.row(star.table());
    }
    throw ErrorCode.INVALID.because(
        term instanceof Term.Default
            ? "DEFAULT can only be a column's whole value"
            : "* can only stand in a select list");
  }

  static Expr part(Expr row, int index) {
    return row instanceof Expr.Apply apply && apply.action() == Basic.ROW
        ? apply.argument(index)
        : new Expr.Apply(new Action.Part(index), List.of(row), row.type().parts().get(index));
  }

  Expr row(List<Expr> given) {
    List<Expr> values = given.stream().map(binding::known).toList();
    List<String> names = IntStream.rangeClosed(1, values.size()).mapToObj(i -> "f" + i).toList();
    return new Expr.Apply(
        Basic.ROW, values, Type.record(names, values.stream().map(Expr::type).toList()));
  }

  Statement.Select query(Query query) {
    Scope inner = scope.inner(List.of());
    inner.inExpression = true;
    return new QueryBinder(inner).bind(query);
  }

  private Expr subquery(Term.Subquery term) {
    Statement.Select query = query(term.query());
    List<Expr> columns = query.columns().stream().map(Named::value).toList();
    if (term.kind() == Term.Subquery.Kind.EXISTS) {
      return new Expr.Subquery(Expr.Subquery.Kind.EXISTS, query.rows(), Expr.TRUE, Type.BOOL);
    }
    if (term.kind() != Term.Subquery.Kind.ROW && columns.size() != 1) {
      throw Place.invalid(
          "the subquery must give one column, and gives " + columns.size(), term.at());
    }
    query.columns().stream()
        .findFirst()
        .ifPresent(first -> scope.subqueryNames.put(term.spelling(), first.name()));
    Expr value = term.kind() == Term.Subquery.Kind.ROW ? row(columns) : columns.get(0);
    if (term.kind() != Term.Subquery.Kind.ARRAY) {
      return new Expr.Subquery(Expr.Subquery.Kind.VALUE, query.rows(), value, value.type());
    }
    if (value.type().is(Base.ARRAY)) {
      throw Place.unsupported("ARRAY of a subquery that gives arrays", term.at());
    }
    return new Expr.Subquery(
        Expr.Subquery.Kind.ARRAY, query.rows(), value, value.type().plain().array());
  }

  private Expr cast(Term.Cast cast) {
    Type type = TypeNames.resolve(cast.type(), binding.schema);
    if (type.is(Base.ARRAY)
        && cast.term() instanceof Construct array
        && array.kind() == Construct.Kind.ARRAY) {
      return array(array, type);
    }
    return binding.convert(bind(cast.term()), type, Coercions.Use.EXPLICIT);
  }

  private Expr collate(Term.Collate term) {
    Expr value = binding.known(bind(term.term()));
    if (!value.type().base().isText()) {
      throw ErrorCode.INVALID.because("COLLATE applies to text, not to " + value.type());
    }
    Type type =
        value
            .type()
            .collated(Collations.named(term.collation().folded(), binding.schema.collations()));
    return new Expr.Apply(new Action.Cast(Coercions.Use.IMPLICIT), List.of(value), type);
  }

  private Expr construct(Construct term) {
    List<Term> parts = term.parts();
    return switch (term.kind()) {
      case AND, OR, NOT, IS_TRUE ->
          new Expr.Apply(
              Basic.valueOf(term.kind().name()),
              parts.stream().map(this::condition).toList(),
              Type.BOOL);
      case IS_NULL, IS_NOT_NULL ->
          isNull(binding.known(bind(parts.get(0))), term.kind() == Construct.Kind.IS_NULL);
      case IS_DISTINCT -> comparisons.distinct(parts.get(0), parts.get(1));
      case IN -> comparisons.in(parts.get(0), parts.subList(1, parts.size()));
      case CASE, SWITCH -> choice(parts, term.kind() == Construct.Kind.SWITCH);
      case ROW -> row(spread(parts));
      case ARRAY -> array(term, null);
      case ELEMENT, SLICE -> subscript(bind(parts), term.kind() == Construct.Kind.SLICE);
    };
  }

  /** The values of a row's parts, of which {@code t.*} gives several. */
  List<Expr> spread(List<Term> parts) {
    return parts.stream()
        .flatMap(
            part ->
                part instanceof Term.Star star
                    ? scope.all(star.table()).stream().map(Named::value)
                    : Stream.of(bind(part)))
        .toList();
  }

  /** A row is NULL if all its fields are, and not NULL if none is. */
  private static Expr isNull(Expr value, boolean wanted) {
    List<Expr> tests = new ArrayList<>();
    int fields = value.type().is(Base.RECORD) ? value.type().parts().size() : 0;
    for (int i = 0; i < Math.max(1, fields); i++) {
      Expr test = Expr.test(Basic.IS_NULL, fields == 0 ? value : part(value, i));
      tests.add(wanted ? test : Expr.test(Basic.NOT, test));
    }
    return Expr.joined(Basic.AND, tests);
  }

  private Expr choice(List<Term> parts, boolean withSubject) {
    List<Expr> tests = new ArrayList<>();
    List<Expr> results = new ArrayList<>(List.of(bind(parts.get(parts.size() - 1))));
    for (int i = withSubject ? 1 : 0; i < parts.size() - 1; i += 2) {
      tests.add(withSubject ? bind(parts.get(i)) : condition(parts.get(i)));
      results.add(bind(parts.get(i + 1)));
    }
    List<Expr> arguments = new ArrayList<>();
    if (withSubject) {
      tests.add(0, binding.known(bind(parts.get(0))));
      tests = new ArrayList<>(comparisons.comparable(tests));
      arguments.add(tests.remove(0));
    }
    Type type = Binding.common(results);
    for (int i = 0; i < tests.size(); i++) {
      arguments.add(tests.get(i));
      arguments.add(binding.convert(results.get(i + 1), type));
    }
    arguments.add(binding.convert(results.get(0), type));
    return new Expr.Apply(withSubject ? Basic.SWITCH : Basic.CASE, arguments, type);
  }

  /** ARRAY[...], whose items a cast around it converts one by one. */
  private Expr array(Construct term, @Nullable Type cast) {
    if (term.parts().isEmpty()) {
      if (cast == null) {
        throw Place.invalid("an empty array needs a cast, as in ARRAY[]::int[]", term.at());
      }
      return new Expr.Constant(cast, SqlArray.of(List.of()));
    }
    List<Expr> items = new ArrayList<>();
    for (Term part : term.parts()) {
      Expr item =
          part instanceof Construct inner && inner.kind() == Construct.Kind.ARRAY
              ? array(inner, cast)
              : bind(part);
      items.add(
          cast == null
              ? item
              : binding.convert(
                  item,
                  item.type().is(Base.ARRAY) ? cast : cast.element(),
                  Coercions.Use.EXPLICIT));
    }
    List<Expr> alike = binding.alike(items);
    return calls.scalar(alike.get(0).type().is(Base.ARRAY) ? "$stack" : "$array", alike);
  }

  private Expr subscript(List<Expr> parts, boolean slice) {
    Expr value = parts.get(0);
    if (value.type().is(Base.JSONB) && !slice) {
      for (Expr key : parts.subList(1, parts.size())) {
        Expr step =
            binding.convert(
                key,
                Type.TEXT,
                key.type().is(Base.INT4) ? Coercions.Use.ASSIGNMENT : Coercions.Use.IMPLICIT);
        value = calls.scalar("#>", List.of(value, calls.scalar("$array", List.of(step))));
      }
      return value;
    }
    if (!value.type().is(Base.ARRAY)) {
      throw (value.type().is(Base.OTHER) ? ErrorCode.UNSUPPORTED : ErrorCode.INVALID)
          .because(value.type() + " takes no subscript");
    }
    List<Expr> arguments = new ArrayList<>(List.of(value));
    parts
        .subList(1, parts.size())
        .forEach(each -> arguments.add(binding.convert(each, Type.INT4, Coercions.Use.ASSIGNMENT)));
    return calls.scalar(slice ? "$slice" : "$element", arguments);
  }
}

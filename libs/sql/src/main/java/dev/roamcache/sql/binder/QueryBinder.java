package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement.Select;
import dev.roamcache.sql.tree.WithQuery;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds what stands around a SELECT: WITH, set operations, VALUES and LIMIT. */
final class QueryBinder {
  private final Scope scope;
  private final Binding binding;

  /** The scope is the query's own, and takes its entries of WITH. */
  QueryBinder(Scope scope) {
    this.scope = scope;
    binding = scope.binding;
  }

  /** Each column of the result is a slot of its own. */
  Select bind(Query query) {
    return bind(query, false);
  }

  /** With {@code open}, a column that is a bare string is left for its reader to give a type. */
  Select bind(Query query, boolean open) {
    return binding.step(
        () -> {
          with(query.with());
          if (query.body() instanceof Query.Select select) {
            return new SelectBinder(scope, query, select).bind(open);
          }
          Select body =
              query.body() instanceof Query.Values values
                  ? values(values)
                  : query.body() instanceof Query.Combined combined
                      ? combine(combined, side(combined.left()), side(combined.right()))
                      : inner().bind(((Query.Nested) query.body()).query());
          return finish(query, body);
        });
  }

  private QueryBinder inner() {
    return new QueryBinder(scope.inner(List.of()));
  }

  private Select side(Query query) {
    return inner().bind(query, true);
  }

  private Select finish(Query query, Select body) {
    TermBinder terms =
        new TermBinder(
            scope.inner(List.of(new Scope.Range(null, body.columns(), true, Expr.TRUE))));
    List<Order> order = new ArrayList<>();
    for (Query.Sort sort : query.orderBy()) {
      Expr key = SelectBinder.listed(sort.term(), body.columns());
      if (key == null && query.body() instanceof Query.Combined) {
        throw ErrorCode.INVALID.because(
            "the ORDER BY of a set operation can only name its columns, or their positions");
      }
      order.add(
          key == null
              ? terms.order(sort)
              : new Order(binding.ordered(key), sort.descending(), sort.nullsFirst()));
    }
    return new Select(
        limited(
            scope, query, order.isEmpty() ? body.rows() : new Rel.Sort(body.rows(), order), order),
        body.columns());
  }

  static Rel limited(Scope scope, Query query, Rel rows, List<Order> order) {
    if (query.limit() == null && query.offset() == null) {
      return rows;
    }
    return new Rel.Limit(
        rows,
        count(scope, query.offset()),
        count(scope, query.limit()),
        query.withTies() ? order : List.of());
  }

  private static Expr count(Scope scope, @Nullable Term term) {
    return term == null
        ? new Expr.Constant(Type.INT8, null)
        : scope.binding.convert(
            new TermBinder(scope.inner(List.of())).bind(term), Type.INT8, Coercions.Use.ASSIGNMENT);
  }

  private Select values(Query.Values values) {
    TermBinder terms = new TermBinder(scope.inner(List.of()));
    List<List<Expr>> rows =
        values.rows().stream().<List<Expr>>map(row -> new ArrayList<>(terms.bind(row))).toList();
    int width = rows.get(0).size();
    if (rows.stream().anyMatch(row -> row.size() != width)) {
      throw ErrorCode.INVALID.because("the rows of VALUES differ in length");
    }
    List<Expr.Slot> slots = new ArrayList<>();
    List<Named> columns = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      int at = i;
      Type type = Binding.common(rows.stream().map(row -> row.get(at)).toList());
      rows.forEach(row -> row.set(at, binding.convert(row.get(at), type)));
      slots.add(binding.slot(type));
      columns.add(new Named("column" + (i + 1), slots.get(i)));
    }
    return new Select(new Rel.Values(rows, slots), columns);
  }

  private Select combine(Query.Combined written, Select left, Select right) {
    return combine(written, left, right, null);
  }

  private Select combine(
      Query.Combined written, Select left, Select right, Expr.@Nullable Slot working) {
    if (left.columns().size() != right.columns().size()) {
      throw ErrorCode.INVALID.because(
          "the sides of " + written.operator() + " differ in their number of columns");
    }
    List<Expr> first = new ArrayList<>();
    List<Expr> second = new ArrayList<>();
    List<Expr.Slot> slots = new ArrayList<>();
    List<Named> columns = new ArrayList<>();
    for (int i = 0; i < left.columns().size(); i++) {
      Named column = left.columns().get(i);
      List<Expr> pair = List.of(column.value(), right.columns().get(i).value());
      Expr.Slot slot = binding.slot(Binding.common(pair));
      if (working != null && !slot.type().isLike(column.value().type())) {
        throw ErrorCode.INVALID.because(
            "column "
                + column.name()
                + " is "
                + column.value().type()
                + " at the start of the recursion and "
                + slot.type()
                + " later; add a cast");
      }
      if (!written.all() || written.operator() != Query.SetOperator.UNION) {
        binding.ordered(slot);
      }
      first.add(binding.convert(pair.get(0), slot.type()));
      second.add(binding.convert(pair.get(1), slot.type()));
      slots.add(slot);
      columns.add(new Named(column.name(), slot));
    }
    return new Select(
        new Rel.Combine(
            written.operator(),
            written.all(),
            new Rel.Side(left.rows(), first),
            new Rel.Side(right.rows(), second),
            slots,
            working),
        columns);
  }

  void with(Query.With with) {
    if (with.queries().stream().map(each -> each.name().folded()).distinct().count()
        < with.queries().size()) {
      throw ErrorCode.INVALID.because("two entries of WITH have the same name");
    }
    for (Query.Named entry : with.recursive() ? with.queries() : List.<Query.Named>of()) {
      refuse(
          entry,
          ErrorCode.UNSUPPORTED.because(
              "a use of " + entry.name().text() + " before its definition is not supported"));
    }
    for (Query.Named entry : with.queries()) {
      Select bound = with.recursive() ? recursive(entry) : inner().bind(entry.query());
      List<Named> columns = FromBinder.renamed(bound.columns(), entry.columns(), entry.name());
      WithQuery query =
          new WithQuery(
              entry.name().folded(),
              bound.rows(),
              columns.stream().map(Named::value).toList(),
              entry.materialized());
      scope.with.put(query.name(), from -> use(columns, query::use));
    }
  }

  private void refuse(Query.Named entry, Failure why) {
    scope.with.put(
        entry.name().folded(),
        from -> {
          throw why;
        });
  }

  private Select use(List<Named> columns, Function<List<Expr.Slot>, Rel> rows) {
    List<Expr.Slot> slots = binding.slots(columns.stream().map(Named::value).toList());
    return new Select(
        rows.apply(slots),
        IntStream.range(0, slots.size())
            .mapToObj(i -> new Named(columns.get(i).name(), slots.get(i)))
            .toList());
  }

  private Select recursive(Query.Named entry) {
    Failure misplaced =
        ErrorCode.INVALID.because(
            entry.name().text()
                + " may use itself once, after its last UNION, and not in a subquery or an aggregate");
    refuse(entry, misplaced);
    Query query = entry.query();
    if (!(query.body() instanceof Query.Combined union)
        || union.operator() != Query.SetOperator.UNION) {
      return inner().bind(query);
    }
    QueryBinder inner = inner();
    inner.with(query.with());
    Select start = inner.inner().bind(union.left());
    List<Named> columns = FromBinder.renamed(start.columns(), entry.columns(), entry.name());
    Expr.Slot working = binding.slot(Type.of(Base.OTHER));
    scope.with.put(
        entry.name().folded(),
        from -> {
          for (Scope level = from; level != null && level != scope; level = level.outer) {
            if (level.inExpression) {
              throw misplaced;
            }
          }
          refuse(entry, misplaced);
          return use(columns, slots -> new Rel.Working(working, slots));
        });
    Select step = inner.side(union.right());
    if (!Reads.of(step.rows()).slots().get(working.id())) {
      return inner.finish(query, combine(union, start, step));
    }
    if (!isLinear(step.rows(), working)
        || !query.orderBy().isEmpty()
        || query.limit() != null
        || query.offset() != null) {
      throw ErrorCode.INVALID.because(
          "the recursion of "
              + entry.name().text()
              + " cannot pass through an aggregate, an outer join, EXCEPT, ORDER BY or LIMIT");
    }
    return combine(union, start, step, working);
  }

  /** Whether more rows in the working table can only mean more rows here. */
  private static boolean isLinear(Rel rel, Expr.Slot working) {
    List<Rel> barred = List.of();
    if (rel instanceof Rel.Aggregate aggregate && !aggregate.calls().isEmpty()) {
      barred = rel.inputs();
    } else if (rel instanceof Rel.Join join && join.kind() != From.Kind.INNER) {
      barred = join.kind() == From.Kind.FULL ? rel.inputs() : List.of(join.right());
    } else if (rel instanceof Rel.Combine combine
        && combine.operator() == Query.SetOperator.EXCEPT) {
      barred = List.of(combine.right().rows());
    }
    return barred.stream().noneMatch(input -> Reads.of(input).slots().get(working.id()))
        && rel.inputs().stream().allMatch(input -> isLinear(input, working));
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.binder.Scope.Range;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.parser.Name;
import dev.roamcache.sql.parser.Place;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds FROM. */
final class FromBinder {
  private static final int MOST_JOINED = 64;

  private final Scope outer;
  private final Binding binding;
  private int entries;

  /** Rows, and the names under which their columns go. */
  record Bound(Rel rows, List<Range> ranges) {}

  FromBinder(Scope outer) {
    this.outer = outer;
    binding = outer.binding;
  }

  Bound bind(List<From> list) {
    Bound all = new Bound(Rel.ONE_ROW, List.of());
    for (From from : list) {
      Bound next = bind(from, all.ranges());
      all = all.ranges().isEmpty() ? next : crossed(all, next);
    }
    return all;
  }

  static Bound crossed(Bound left, Bound right) {
    return new Bound(
        new Rel.Join(From.Kind.INNER, left.rows(), right.rows(), List.of()),
        both(left.ranges(), right.ranges()));
  }

  private static List<Range> both(List<Range> left, List<Range> right) {
    return Stream.concat(left.stream(), right.stream()).toList();
  }

  /** {@code before} are the entries that LATERAL can see. */
  private Bound bind(From from, List<Range> before) {
    if (from instanceof From.Joined joined) {
      return binding.step(() -> join(joined, before));
    }
    if (++entries > MOST_JOINED) {
      throw ErrorCode.LIMIT.because("a query joins more than " + MOST_JOINED + " tables");
    }
    if (from instanceof From.Stored stored) {
      return stored(stored);
    }
    if (from instanceof From.Derived derived) {
      Scope scope = outer.inner(derived.lateral() ? before : List.of());
      return derived(
          new QueryBinder(scope.inner(List.of())).bind(derived.query()), null, derived.alias());
    }
    if (from instanceof From.Renamed renamed) {
      Bound join = bind(renamed.join(), before);
      return derived(
          new Statement.Select(join.rows(), Scope.open(join.ranges())), null, renamed.alias());
    }
    From.Generated generated = (From.Generated) from;
    return Place.naming(
        generated.call().at(), () -> generated(generated, new TermBinder(outer.inner(before))));
  }

  private Bound stored(From.Stored from) {
    Scope.WithEntry entry =
        from.name().schema() == null ? outer.withEntry(from.name().name()) : null;
    if (entry != null) {
      return derived(entry.use(outer), from.name().name().folded(), from.alias());
    }
    Rel.Scan scan = binding.scan(from.name());
    return new Bound(scan, List.of(renamed(Scope.rangeOf(scan, null), from.alias())));
  }

  private Bound derived(Statement.Select query, @Nullable String name, From.@Nullable Alias alias) {
    Expr.Slot present = binding.slot(Type.BOOL);
    return new Bound(
        new Rel.Project(query.rows(), List.of(Expr.TRUE), List.of(present)),
        List.of(renamed(new Range(name, query.columns(), true, present), alias)));
  }

  private static Range renamed(Range range, From.@Nullable Alias alias) {
    return alias == null
        ? range
        : new Range(
            alias.name().folded(),
            renamed(range.columns(), alias.columns(), alias.name()),
            true,
            range.present());
  }

  static List<Named> renamed(List<Named> columns, List<Name> names, Name owner) {
    if (names.size() > columns.size()) {
      throw ErrorCode.INVALID.because(
          owner.text() + " has " + columns.size() + " columns, and " + names.size() + " are named");
    }
    List<Named> renamed = new ArrayList<>(columns);
    for (int i = 0; i < names.size(); i++) {
      renamed.set(i, new Named(names.get(i).folded(), columns.get(i).value()));
    }
    return renamed;
  }

  private Bound generated(From.Generated from, TermBinder terms) {
    String function = from.call().name();
    String name = from.alias() == null ? function : from.alias().name().folded();
    List<Expr> arguments = terms.bind(from.call().arguments());
    boolean zipped = function.equals("unnest") && arguments.size() > 1;
    List<Expr> calls = new ArrayList<>();
    List<List<Expr.Slot>> slots = new ArrayList<>();
    List<Named> columns = new ArrayList<>();
    for (List<Expr> taken :
        zipped ? arguments.stream().map(List::of).toList() : List.of(arguments)) {
      CallBinder.Chosen chosen = terms.calls().choose(function, taken);
      Body body = chosen.signature().body();
      if (!(body instanceof Body.Rows || body instanceof Body.Scalar)
          || from.call().over() != null) {
        throw ErrorCode.INVALID.because("an aggregate or a window function cannot stand in FROM");
      }
      Type type = chosen.result();
      boolean several = type.is(Base.RECORD);
      List<Expr.Slot> own =
          (several ? type.parts() : List.of(type)).stream().map(binding::slot).toList();
      String only =
          Objects.requireNonNullElse(chosen.signature().column(), zipped ? function : name);
      for (int i = 0; i < own.size(); i++) {
        columns.add(new Named(several ? type.names().get(i) : only, own.get(i)));
      }
      calls.add(chosen.applied());
      slots.add(own);
    }
    Expr.Slot ordinality = from.ordinality() ? binding.slot(Type.INT8) : null;
    Rel rows = new Rel.Generate(calls, slots, ordinality);
    if (ordinality != null) {
      columns.add(new Named("ordinality", ordinality));
    }
    return columns.size() > 1
        ? derived(new Statement.Select(rows, columns), function, from.alias())
        : new Bound(rows, List.of(renamed(new Range(function, columns, true, null), from.alias())));
  }

  private Bound join(From.Joined join, List<Range> before) {
    Bound left = bind(join.left(), before);
    Bound right = bind(join.right(), both(before, left.ranges()));
    From.Kind kind = join.kind();
    if ((kind == From.Kind.RIGHT || kind == From.Kind.FULL)
        && Reads.of(right.rows()).any(Reads.outputs(left.rows()))) {
      throw ErrorCode.INVALID.because(
          "the right side of a " + kind + " JOIN cannot read its left side");
    }
    List<Range> ranges = both(left.ranges(), right.ranges());
    Scope scope = outer.inner(ranges);
    scope.neighbours = before;
    TermBinder terms = new TermBinder(scope);
    List<Expr> conditions = new ArrayList<>(terms.condition(join.on()).conjuncts());
    if (join.natural() || !join.using().isEmpty()) {
      Range merged =
          merged(join, Scope.open(left.ranges()), Scope.open(right.ranges()), terms, conditions);
      ranges = both(List.of(merged), ranges.stream().map(Range::closed).toList());
    }
    return new Bound(
        kind == From.Kind.RIGHT
            ? new Rel.Join(From.Kind.LEFT, right.rows(), left.rows(), conditions)
            : new Rel.Join(kind, left.rows(), right.rows(), conditions),
        ranges);
  }

  /** The columns of a join with USING: each shared one once, and then the rest of each side. */
  private Range merged(
      From.Joined join,
      List<Named> left,
      List<Named> right,
      TermBinder terms,
      List<Expr> conditions) {
    List<Name> shared =
        join.natural()
            ? left.stream()
                .map(Named::name)
                .filter(name -> right.stream().anyMatch(column -> column.name().equals(name)))
                .map(name -> new Name(name, true))
                .toList()
            : join.using();
    List<Named> columns = new ArrayList<>();
    List<Named> rest = new ArrayList<>(left);
    rest.addAll(right);
    for (Name name : shared) {
      Named first = Scope.among(left, name);
      Named second = Scope.among(right, name);
      if (first == null || second == null || !rest.remove(first) || !rest.remove(second)) {
        throw ErrorCode.INVALID.because(
            "USING must name column " + name.text() + " once, and both sides must have it");
      }
      List<Expr> pair = List.of(first.value(), second.value());
      conditions.add(terms.comparisons().apply("=", pair));
      List<Expr> alike = binding.alike(pair);
      boolean fromRight =
          join.kind() == From.Kind.RIGHT
              || (join.kind() == From.Kind.INNER
                  && alike.get(0) != pair.get(0)
                  && alike.get(1) == pair.get(1));
      columns.add(
          new Named(
              first.name(),
              join.kind() == From.Kind.FULL
                  ? new Expr.Apply(Action.Basic.COALESCE, alike, Binding.common(pair))
                  : alike.get(fromRight ? 1 : 0)));
    }
    columns.addAll(rest);
    return new Range(null, columns, true, Expr.TRUE);
  }
}

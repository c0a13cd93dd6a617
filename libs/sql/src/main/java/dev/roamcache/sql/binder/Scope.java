package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.sql.parser.Name;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns and the entries of WITH that names can refer to, at one level of a statement. */
final class Scope {
  /**
   * The columns of one entry of FROM.
   *
   * @param name null for the columns of a join with USING
   * @param open whether its columns can be named without it
   * @param present NULL where an outer join found no row; null if the entry is its only column
   */
  record Range(@Nullable String name, List<Named> columns, boolean open, @Nullable Expr present) {
    Range closed() {
      return new Range(name, columns, false, present);
    }
  }

  /** What the name of an entry of WITH leads to. */
  interface WithEntry {
    Statement.Select use(Scope from);
  }

  final Binding binding;
  final @Nullable Scope outer;
  final Block block;
  final List<Range> ranges;
  final Map<String, WithEntry> with = new HashMap<>(0);

  /** Subqueries by their spelling, so that GROUP BY and DISTINCT can tell that two are the same. */
  final Map<String, Expr> subqueries = new HashMap<>(0);

  /** The name of the first column of each. */
  final Map<String, String> subqueryNames = new HashMap<>(0);

  /** Entries that an ON may name though PostgreSQL would not let it, as releases have. */
  List<Range> neighbours = List.of();

  /** Whether this is the top of a subquery in an expression. */
  boolean inExpression;

  Scope(Binding binding, @Nullable Scope outer, Block block, List<Range> ranges) {
    this.binding = binding;
    this.outer = outer;
    this.block = block;
    this.ranges = ranges;
    Set<String> names = new HashSet<>();
    for (Range range : ranges) {
      if (range.name() != null && !names.add(range.name())) {
        throw ErrorCode.INVALID.because(
            "table " + range.name() + " is named twice; give one an alias");
      }
    }
  }

  static Scope top(Binding binding) {
    return new Scope(binding, null, new Block(), List.of());
  }

  /** A scope inside this one, in which no aggregate may stand. */
  Scope inner(List<Range> visible) {
    return new Scope(binding, this, new Block(), visible);
  }

  static Range rangeOf(Rel.Scan scan, @Nullable Name alias) {
    Table table = scan.table().table();
    List<Named> columns =
        IntStream.range(0, scan.slots().size())
            .mapToObj(i -> new Named(table.columns().get(i).name(), scan.slots().get(i)))
            .toList();
    Expr present =
        table.key().isEmpty()
            ? Expr.TRUE
            : scan.slots().get(scan.table().place(table.key().get(0)));
    return new Range(alias == null ? table.name() : alias.folded(), columns, true, present);
  }

  @Nullable WithEntry withEntry(Name name) {
    String found = name.among(with.keySet());
    return found != null ? with.get(found) : outer == null ? null : outer.withEntry(name);
  }

  static List<Named> open(List<Range> ranges) {
    return ranges.stream().filter(Range::open).flatMap(range -> range.columns().stream()).toList();
  }

  /** What {@code *} or {@code table.*} stands for. */
  List<Named> all(@Nullable Name table) {
    if (table == null && ranges.isEmpty()) {
      throw ErrorCode.INVALID.because("SELECT * needs a FROM");
    }
    return table == null ? open(ranges) : requiredRange(table).columns();
  }

  /** The one column among these with a name, or null if none has it. */
  static @Nullable Named among(List<Named> columns, Name name) {
    String spelled = name.among(columns.stream().map(Named::name).toList());
    List<Named> found = columns.stream().filter(column -> column.name().equals(spelled)).toList();
    if (found.size() > 1) {
      throw ErrorCode.INVALID.because(
          "column " + spelled + " is in more than one table; say which");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  /** The column of this level with a name, or null. */
  @Nullable Named own(Name name) {
    Named found = null;
    for (Range range : ranges) {
      Named column = range.open() ? among(range.columns(), name) : null;
      if (column != null && found != null) {
        throw ErrorCode.INVALID.because(
            "column " + column.name() + " is in more than one table; say which");
      }
      found = found == null ? column : found;
    }
    return found;
  }

  Named column(Term.Reference reference) {
    Name name = reference.column();
    if (reference.table() != null) {
      Named found = among(requiredRange(reference.table()).columns(), name);
      if (found == null) {
        throw ErrorCode.INVALID.because(
            "there is no column " + name.text() + " in " + reference.table().text());
      }
      return found;
    }
    for (Scope scope = this; scope != null; scope = scope.outer) {
      Named found = scope.own(name);
      if (found != null) {
        return found;
      }
    }
    Named found = among(open(neighbours), name);
    if (found == null && range(name) != null) {
      return new Named(name.folded(), row(name));
    }
    if (found == null) {
      String where =
          ranges.stream()
              .map(Range::name)
              .filter(Objects::nonNull)
              .collect(Collectors.joining(" or "));
      throw ErrorCode.INVALID.because(
          "there is no column " + name.text() + (where.isEmpty() ? "" : " in " + where));
    }
    return found;
  }

  /** An entry's whole row as one value. */
  Expr row(Name table) {
    Range range = requiredRange(table);
    List<Expr> values = range.columns().stream().map(Named::value).toList();
    if (range.present() == null) {
      return values.get(0);
    }
    Type type =
        Type.record(
            range.columns().stream().map(Named::name).toList(),
            values.stream().map(Expr::type).toList());
    return new Expr.Apply(
        Action.Basic.CASE,
        List.of(
            Expr.test(Action.Basic.IS_NULL, range.present()),
            new Expr.Constant(type, null),
            new Expr.Apply(Action.Basic.ROW, values, type)),
        type);
  }

  /** The slots that the columns of this level read. */
  BitSet slots() {
    List<Expr> values = new ArrayList<>();
    for (Range range : ranges) {
      range.columns().forEach(column -> values.add(column.value()));
      Stream.ofNullable(range.present()).forEach(values::add);
    }
    return Reads.of(values).slots();
  }

  private Range requiredRange(Name table) {
    Range range = range(table);
    if (range == null) {
      throw ErrorCode.INVALID.because("the statement has no table named " + table.text() + " here");
    }
    return range;
  }

  private @Nullable Range range(Name table) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      Range found = named(scope.ranges, table);
      if (found != null) {
        return found;
      }
    }
    return named(neighbours, table);
  }

  private static @Nullable Range named(List<Range> ranges, Name table) {
    String name = table.among(ranges.stream().map(Range::name).filter(Objects::nonNull).toList());
    return name == null
        ? null
        : ranges.stream().filter(range -> name.equals(range.name())).findFirst().orElse(null);
  }
}

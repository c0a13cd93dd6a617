package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.parser.Name;
import dev.roamcache.sql.parser.Place;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds INSERT, UPDATE and DELETE. */
final class WriteBinder {
  private final Syntax.Target written;
  private final Binding binding;
  private final Scope top;
  private final Rel.Scan target;
  private final Table table;
  private final Scope.Range range;

  WriteBinder(Scope top, Syntax.Target written) {
    this.top = top;
    this.written = written;
    binding = top.binding;
    new QueryBinder(top).with(written.with());
    target = binding.scan(written.table());
    table = target.table().table();
    range = Scope.rangeOf(target, written.alias());
  }

  Statement.Write bind(Syntax.Write write) {
    if (write instanceof Syntax.Insert insert) {
      return insert(insert);
    }
    return write instanceof Syntax.Update update
        ? change(update.set(), update.from(), update.where())
        : change(List.of(), ((Syntax.Delete) write).using(), ((Syntax.Delete) write).where());
  }

  private Statement.Write change(List<Syntax.Setting> set, List<From> from, @Nullable Term where) {
    FromBinder.Bound rows = new FromBinder.Bound(target, List.of(range));
    rows = from.isEmpty() ? rows : FromBinder.crossed(rows, new FromBinder(top).bind(from));
    Scope scope = top.inner(rows.ranges());
    TermBinder terms = new TermBinder(scope);
    return new Statement.Change(
        target,
        SelectBinder.filtered(rows.rows(), terms.condition(where)),
        settings(set, terms),
        returning(scope));
  }

  private List<Named> returning(Scope scope) {
    return SelectBinder.items(written.returning(), scope, new TermBinder(scope), false);
  }

  private List<Named> settings(List<Syntax.Setting> set, TermBinder terms) {
    List<Column> columns = columns(set.stream().map(Syntax.Setting::column).toList());
    List<Named> settings = new ArrayList<>();
    for (int i = 0; i < set.size(); i++) {
      Column column = columns.get(i);
      Term value = set.get(i).value();
      if (value instanceof Term.Default left) {
        if (column.fill() != Column.Fill.CONSTANT) {
          throw Place.unsupported(
              "in an UPDATE, a DEFAULT that only the master can work out", left.at());
        }
        value = new Term.Literal(Type.UNKNOWN, column.constant());
      }
      settings.add(new Named(column.name(), assigned(column, value, terms)));
    }
    return settings;
  }

  private List<Column> columns(List<Name> names) {
    List<String> found =
        names.stream()
            .map(name -> Objects.requireNonNullElse(name.among(table.columnNames()), name.text()))
            .toList();
    return Columns.of(found).names().stream().map(table::column).toList();
  }

  private Type typeOf(Column column) {
    return target.table().types().get(target.table().place(column.name()));
  }

  /** A cast to the column's own type may name one that only the master knows. */
  private Expr assigned(Column column, Term term, TermBinder terms) {
    Type type = typeOf(column);
    boolean own =
        term instanceof Term.Cast cast
            && type.name().equals((cast.type().array() ? "_" : "") + cast.type().name())
            && (type.is(Base.OTHER) || type.folding() != null);
    return assigned(column, () -> terms.bind(own ? ((Term.Cast) term).term() : term));
  }

  private Expr assigned(Column column, Supplier<Expr> binder) {
    if (column.fill() == Column.Fill.COMPUTED) {
      throw ErrorCode.INVALID.because(
          "column " + column.name() + " is generated and cannot be written");
    }
    try {
      return binding.convert(binder.get(), typeOf(column), Coercions.Use.ASSIGNMENT);
    } catch (Failure e) {
      throw e.code().because("column " + column.name() + ": " + e.getMessage(), e);
    }
  }

  private Statement.Write insert(Syntax.Insert insert) {
    List<Column> columns = insert.columns().isEmpty() ? table.columns() : columns(insert.columns());
    Query query = insert.rows();
    List<Named> values = new ArrayList<>();
    Rel rows;
    if (query.body() instanceof Query.Values listed
        && query.equals(
            new Query(new Query.With(false, List.of()), listed, List.of(), null, null, false))) {
      Rel.Values bound = values(listed.rows(), columns, insert.columns().isEmpty());
      for (int i = 0; i < columns.size(); i++) {
        values.add(new Named(columns.get(i).name(), bound.slots().get(i)));
      }
      rows = bound;
    } else {
      Statement.Select select = new QueryBinder(top.inner(List.of())).bind(query, true);
      requireCount(select.columns().size(), columns.size(), insert.columns().isEmpty());
      for (int i = 0; i < select.columns().size(); i++) {
        values.add(
            new Named(
                columns.get(i).name(), assigned(columns.get(i), select.columns().get(i)::value)));
      }
      rows = select.rows();
    }
    Statement.Conflict conflict =
        insert.onConflict() == null ? null : conflict(insert.onConflict());
    return new Statement.Insert(
        target, rows, values, conflict, returning(top.inner(List.of(range))));
  }

  private static void requireCount(int values, int columns, boolean mayBeShort) {
    if (values > columns || (values < columns && !mayBeShort)) {
      throw ErrorCode.INVALID.because(
          "the INSERT has " + values + " values for " + columns + " columns");
    }
  }

  private Rel.Values values(List<List<Term>> listed, List<Column> columns, boolean mayBeShort) {
    TermBinder terms = new TermBinder(top.inner(List.of()));
    List<Expr.Slot> slots = columns.stream().map(column -> binding.slot(typeOf(column))).toList();
    List<List<Expr>> rows = new ArrayList<>();
    for (List<Term> row : listed) {
      requireCount(row.size(), columns.size(), mayBeShort);

      List<Expr> values = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        boolean left = i >= row.size() || row.get(i) instanceof Term.Default;
        values.add(
            left
                ? new Expr.Constant(slots.get(i).type(), Expr.DEFAULT)
                : assigned(columns.get(i), row.get(i), terms));
      }
      rows.add(values);
    }
    return new Rel.Values(rows, slots);
  }

  private Statement.Conflict conflict(Syntax.OnConflict clause) {
    List<String> named = columns(clause.columns()).stream().map(Column::name).toList();
    Name constraint = clause.constraint();
    if (constraint != null) {
      named =
          target.table().indexes().stream()
              .filter(index -> index.unique() && constraint.among(List.of(index.name())) != null)
              .findFirst()
              .orElseThrow(
                  () ->
                      Place.invalid(
                          "table " + table.id() + " has no unique constraint " + constraint.text(),
                          clause.at()))
              .columns();
    }
    Set<String> wanted = Set.copyOf(named);
    if (!named.isEmpty()
        && target.table().uniques().stream()
            .noneMatch(unique -> Set.copyOf(unique).equals(wanted))) {
      throw Place.invalid(
          "table " + table.id() + " has no key or plain unique index on " + named, clause.at());
    }
    Rel.Scan excluded = new Rel.Scan(target.table(), binding.slots(target.slots()));
    TermBinder terms =
        new TermBinder(
            top.inner(List.of(range, Scope.rangeOf(excluded, new Name("excluded", true)))));
    return new Statement.Conflict(
        named, excluded.slots(), settings(clause.set(), terms), terms.condition(clause.where()));
  }
}

package dev.roamcache.sql.plan;

import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.protocol.write.Assignment;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.run.Evaluator;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.run.Slots;
import dev.roamcache.sql.run.Step;
import dev.roamcache.sql.run.Weights;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Statement;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.wire.Portable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a write does to which rows. One that is no single {@link Operation} becomes plain
 * operations on keys, so the master needs to know nothing of the SQL.
 */
public final class WritePlan {
  /** Finds the rows that an upsert may meet. */
  public interface Existing {
    /** The rows that have, in these columns, the values of one of the proposed rows. */
    List<Row> matching(List<String> columns, List<Row> proposed);

    /** A row with the master's keys in place of the temporary ones that have been settled. */
    default Row settled(Row row) {
      return row;
    }
  }

  /**
   * What happens to one row.
   *
   * @param row the row to insert, or the key of the one to change
   * @param set null for an insert; empty for a deletion
   * @param slots the frame's, with the row as RETURNING sees it
   * @param returned the values of RETURNING
   */
  public record RowWrite(
      Row row,
      @Nullable List<Assignment> set,
      @Nullable Object[] slots,
      @Nullable Object[] returned) {}

  private record Setter(
      Column column,
      Expr.Slot slot,
      Portable.Template template,
      boolean computed,
      @Nullable Evaluator value) {}

  private final Statement.Write statement;
  private final Table table;
  private final List<Expr.Slot> slots;
  private final List<Form> forms;
  private final List<Evaluator> returning;
  private final List<Setter> setters = new ArrayList<>();
  private final List<Evaluator> inserted;
  private final Evaluator condition;
  private final Conditions.@Nullable Template where;
  private final @Nullable Site upserted;

  WritePlan(Statement.Write statement, Compiler compiler, List<Evaluator> returning) {
    this.statement = statement;
    this.returning = returning;
    Rel.Scan target = statement.target();
    compiler.writes(target);
    table = target.table().table();
    slots = target.slots();
    forms = slots.stream().map(slot -> Form.of(slot.type())).toList();
    Statement.Conflict conflict = conflict();
    settings().forEach(each -> setters.add(setter(each, compiler)));
    compiler.incidentally(
        () -> compiler.compile(table.key().stream().map(this::slot).toList(), Facts.NONE));
    condition = compiler.compile(conflict == null ? Expr.TRUE : conflict.where());
    upserted =
        conflict == null
            ? null
            : new ScanPlanner(compiler, target).site(frame -> Predicates.TRUE, List.of(), null);
    inserted =
        statement instanceof Statement.Insert insert
            ? compiler.compile(insert.values().stream().map(Named::value).toList(), Facts.NONE)
            : List.of();
    where =
        statement instanceof Statement.Change change && isPlain(change)
            ? predicate(change, compiler)
            : null;
  }

  private Expr.Slot slot(String column) {
    return slots.get(statement.target().table().place(column));
  }

  private Setter setter(Named setting, Compiler compiler) {
    Column column = table.column(setting.name());
    Expr value = setting.value();
    Facts facts =
        statement instanceof Statement.Change
            ? Planner.facts(List.of(value), Setting.ONCE, statement.rows(), List.of())
            : Facts.NONE;
    Portable.Template template =
        new Portable(statement.target(), each -> compiler.compile(each, facts)).of(value, column);
    BitSet sources = Reads.of(value).slots();
    compiler.incidentally(
        () ->
            compiler.compile(
                slots.stream()
                    .filter(each -> sources.get(each.id()) || each == slot(column.name()))
                    .toList(),
                Facts.NONE));
    if (template == null || (Reads.of(value).random() && !returning.isEmpty())) {
      return new Setter(
          column,
          slot(column.name()),
          Portable.constant(compiler.compile(value, facts), value.type(), column.type().unsized()),
          true,
          null);
    }
    return new Setter(
        column,
        slot(column.name()),
        template,
        false,
        returning.isEmpty() ? null : compiler.incidentally(() -> compiler.compile(value, facts)));
  }

  private boolean isPlain(Statement.Change change) {
    BitSet own = Reads.outputs(change.target());
    for (int i = 0; i < setters.size(); i++) {
      Reads reads = Reads.of(change.set().get(i).value());
      if (reads.random() || reads.subquery() || (setters.get(i).computed() && reads.any(own))) {
        return false;
      }
    }
    return (change.rows() instanceof Rel.Filter filter ? filter.input() : change.rows())
        == change.target();
  }

  private static Conditions.@Nullable Template predicate(
      Statement.Change change, Compiler compiler) {
    List<Expr> conditions = change.rows().expressions();
    return new Conditions(compiler, change.target())
        .exact(conditions.isEmpty() ? Expr.TRUE : Expr.joined(Action.Basic.AND, conditions));
  }

  public Table table() {
    return table;
  }

  public Statement.@Nullable Conflict conflict() {
    return statement instanceof Statement.Insert insert ? insert.conflict() : null;
  }

  /**
   * The columns of the rows that an upsert meets which the statement takes, and which decide it.
   */
  public @Nullable Site upserted() {
    return upserted;
  }

  /** Whether a site is the one that gives the rows to change. */
  public boolean isTarget(Site site) {
    return site.filled().stream().anyMatch(each -> slots.contains(each.slot()));
  }

  String label() {
    return (statement instanceof Statement.Insert
            ? "Insert into "
            : setters.isEmpty() ? "Delete from " : "Update ")
        + table.id();
  }

  /**
   * An UPDATE or a DELETE as one operation, if a predicate and the wire's expressions can say it.
   */
  public Operation.@Nullable Selecting plain(Frame frame) {
    if (where == null) {
      return null;
    }
    return setters.isEmpty()
        ? new Operation.Delete(table.id(), where.fill(frame))
        : new Operation.Update(table.id(), assignments(frame), where.fill(frame));
  }

  private List<Assignment> assignments(Frame frame) {
    return setters.stream()
        .map(each -> new Assignment(each.column().name(), each.template().fill(frame)))
        .toList();
  }

  /** The rows that an INSERT proposes, or else the changes. */
  public List<RowWrite> run(Step root, Frame frame, Existing existing) {
    List<RowWrite> writes = new ArrayList<>();
    frame.check();
    if (statement instanceof Statement.Insert insert) {
      List<Row> rows = new ArrayList<>();
      root.run(frame, () -> rows.add(existing.settled(proposed(insert, frame))));
      Statement.Conflict conflict = insert.conflict();
      return conflict == null
          ? rows.stream().map(row -> insertion(row, frame)).toList()
          : new Upsert(this, insert, conflict, frame).run(rows, existing);
    }
    // A row that several rows of FROM match is changed once.
    Set<RowKey> changed = new HashSet<>();
    root.run(frame, () -> !changed.add(table.keyOf(key(frame))) || writes.add(change(frame)));
    return writes;
  }

  private Row proposed(Statement.Insert insert, Frame frame) {
    Map<String, @Nullable String> row = new LinkedHashMap<>();
    for (int i = 0; i < inserted.size(); i++) {
      Object value = inserted.get(i).value(frame);
      String column = insert.values().get(i).name();
      if (value != Expr.DEFAULT) {
        row.put(
            column, value == null ? null : forms.get(slots.indexOf(slot(column))).format(value));
      }
    }
    Row proposed = Row.of(row);
    frame.hold(Weights.of(proposed.values()));
    return proposed;
  }

  /** The key that a changed row has afterwards. It is known only of a write with RETURNING. */
  public Row keyAfter(RowWrite write) {
    return key(write.slots());
  }

  private Row key(Frame frame) {
    return key(frame.slots);
  }

  private Row key(@Nullable Object[] values) {
    Map<String, @Nullable String> key = new LinkedHashMap<>();
    for (String column : table.key()) {
      Object value = values[slot(column).id()];
      key.put(column, value == null ? null : forms.get(slots.indexOf(slot(column))).format(value));
    }
    return Row.of(key);
  }

  /** Puts a row in some slots, with each column that it lacks at its fixed default or NULL. */
  void load(Row row, List<Expr.Slot> into, Frame frame) {
    for (int i = 0; i < into.size(); i++) {
      Column column = table.columns().get(i);
      String text = row.has(column.name()) ? row.get(column.name()) : column.constant();
      frame.slots[into.get(i).id()] = text == null ? null : forms.get(i).stored(text);
    }
  }

  RowWrite insertion(Row row, Frame frame) {
    if (!returning.isEmpty()) {
      load(row, slots, frame);
    }
    return written(row, null, frame);
  }

  /** The change to the row in the target's slots; null if the upsert's WHERE rules it out. */
  @Nullable RowWrite update(Row existing, Frame frame) {
    load(existing, slots, frame);
    return condition.holds(frame) ? change(frame) : null;
  }

  private RowWrite change(Frame frame) {
    Row key = key(frame);
    List<Assignment> set = assignments(frame);
    frame.hold(Weights.of(key.values()) + 100L * set.size());
    if (returning.isEmpty()) {
      return written(key, set, frame);
    }
    @Nullable Object[] before = frame.slots.clone();
    @Nullable Object[] values = new Object[set.size()];
    for (int i = 0; i < values.length; i++) {
      Setter setter = setters.get(i);
      String text =
          set.get(i).value() instanceof Expression.Constant constant ? constant.value() : null;
      values[i] =
          setter.value() != null
              ? setter.value().value(frame)
              : text == null ? null : Form.of(setter.slot().type()).stored(text);
    }
    new Slots(setters.stream().map(Setter::slot).toList()).restore(frame, values);
    RowWrite write = written(key, set, frame);
    System.arraycopy(before, 0, frame.slots, 0, before.length);
    return write;
  }

  private RowWrite written(Row row, @Nullable List<Assignment> set, Frame frame) {
    @Nullable Object[] returned = Evaluator.values(returning, frame);
    @Nullable Object[] saved = returning.isEmpty() ? returned : frame.slots.clone();
    frame.hold(Weights.of(returned) + Weights.of(saved));
    return new RowWrite(row, set, saved, returned);
  }

  /**
   * The columns of the table that RETURNING reads; with {@code late}, only inside its subqueries.
   */
  public List<String> returned(boolean late) {
    Reads reads =
        Reads.of(
            statement.columns().stream()
                .map(Named::value)
                .filter(value -> !late || Reads.of(value).subquery())
                .toList());
    BitSet read = reads.slots();
    return table.columnNames().stream().filter(column -> read.get(slot(column).id())).toList();
  }

  /** The columns from whose old values RETURNING is worked out. */
  public List<String> returnedSources() {
    List<Expr> values = new ArrayList<>();
    for (String column : returned(false)) {
      values.add(
          settings().stream()
              .filter(each -> each.name().equals(column))
              .map(Named::value)
              .findFirst()
              .orElse(slot(column)));
    }
    BitSet read = Reads.of(values).slots();
    return table.columnNames().stream().filter(column -> read.get(slot(column).id())).toList();
  }

  /** The columns whose new values the device works out from their old ones, such as a counter. */
  public List<String> selfMade() {
    return settings().stream()
        .filter(each -> Reads.of(each.value()).slots().get(slot(each.name()).id()))
        .map(Named::name)
        .toList();
  }

  private List<Named> settings() {
    Statement.Conflict conflict = conflict();
    return statement instanceof Statement.Change change
        ? change.set()
        : conflict == null ? List.of() : conflict.set();
  }

  /**
   * A row's RETURNING again, now that more of its values are known. Its subqueries are not rerun.
   */
  public @Nullable Object[] revise(RowWrite write, Row known, Frame frame) {
    System.arraycopy(write.slots(), 0, frame.slots, 0, write.slots().length);
    for (String column : known.columns().names()) {
      String text = known.get(column);
      frame.slots[slot(column).id()] =
          text == null ? null : Form.of(slot(column).type()).stored(text);
    }
    @Nullable Object[] returned = write.returned().clone();
    for (int i = 0; i < returned.length; i++) {
      Reads reads = Reads.of(statement.columns().get(i).value());
      returned[i] =
          reads.subquery() || reads.random() ? returned[i] : returning.get(i).value(frame);
    }
    return returned;
  }
}

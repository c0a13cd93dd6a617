package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.masterdata.sql.SelectBlock.Stage;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.tree.WithQuery;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the {@link Rel}s of one statement as SQL. Nodes gather in one SELECT for as long as they
 * come in the order of its clauses, and each slot stands for an expression of that SELECT.
 */
final class QuerySql {
  private final Dialect dialect;
  private final TermSql terms;
  private final GatheringSql gatherings;
  private final Map<Integer, String> slots = new HashMap<>();
  private final Map<WithQuery, String> shared = new HashMap<>();
  private final Set<WithQuery> drawn = new HashSet<>();
  private final List<String> with = new ArrayList<>();
  private int aliases;

  QuerySql(Dialect dialect) {
    this.dialect = dialect;
    terms = new TermSql(dialect, this);
    gatherings = new GatheringSql(dialect, terms);
  }

  TermSql terms() {
    return terms;
  }

  /** What must stand before all that has been written. */
  String with() {
    return with.isEmpty() ? "" : "WITH " + String.join(", ", with) + " ";
  }

  String slot(Expr.Slot slot) {
    return Objects.requireNonNull(slots.get(slot.id()));
  }

  /** A name that nothing else in the statement has. */
  String alias() {
    return "t" + ++aliases;
  }

  String select(Rel rows, List<? extends Expr> columns) {
    return select(rows, columns, terms::of);
  }

  String select(Rel rows, List<? extends Expr> columns, Function<Expr, String> write) {
    BitSet needed = Reads.of(columns).slots();
    SelectBlock block = projectable(block(rows, needed), columns, needed);
    return block.select(columns.stream().map(write).toList());
  }

  /** Rows as an entry of FROM, in which the {@code needed} slots can be read. */
  String entry(Rel rows, BitSet needed) {
    return joinable(rows, needed).from;
  }

  /** Has slots stand for the columns of a table that goes by an alias. */
  void name(Relation table, List<Expr.Slot> columns, String alias) {
    for (int i = 0; i < columns.size(); i++) {
      Type type = columns.get(i).type();
      String column = alias + "." + Sql.quote(table.table().columns().get(i).name());
      // A domain over an enum has no operators, and nor has an array of any domain.
      boolean cast = type.is(Base.ENUM) || type.is(Base.ARRAY);
      slots.put(columns.get(i).id(), cast ? dialect.types().exactly(column, type) : column);
    }
  }

  /** {@code above} are the slots that are read above the node. */
  private SelectBlock block(Rel rel, BitSet above) {
    BitSet needed = Reads.of(rel.expressions()).slots();
    if (rel instanceof Rel.Aggregate aggregate) {
      aggregate.carried().forEach(slot -> needed.set(slot.id()));
      return aggregate(aggregate, upTo(Stage.WHERE, block(aggregate.input(), needed), needed));
    }
    needed.or(above);
    if (rel instanceof Rel.Join join) {
      return join(join, needed);
    }
    if (!(rel instanceof Rel.Unary unary)) {
      return source(rel);
    }
    SelectBlock input = block(unary.input(), needed);
    if (rel instanceof Rel.Filter) {
      return filter(rel.expressions(), input, needed);
    }
    if (rel instanceof Rel.Project project) {
      return project(project, projectable(input, rel.expressions(), needed));
    }
    if (rel instanceof Rel.Windowed windowed) {
      return windows(windowed, fit(Stage.WINDOW, input, rel.expressions(), needed));
    }
    if (rel instanceof Rel.Distinct distinct) {
      return distinct(distinct, input, needed);
    }
    return rel instanceof Rel.Sort sort
        ? sort(sort.order(), upTo(Stage.DISTINCT, input, needed))
        : limit((Rel.Limit) rel, input.isPast(Stage.ORDER) ? wrap(input, needed) : input);
  }

  private SelectBlock source(Rel rel) {
    if (rel instanceof Rel.Scan scan) {
      String alias = alias();
      name(scan.table(), scan.slots(), alias);
      SelectBlock block = new SelectBlock(dialect.table(scan) + " AS " + alias);
      block.slots.or(Reads.outputs(scan));
      return block;
    }
    if (rel instanceof Rel.Values values) {
      return values.equals(Rel.ONE_ROW)
          ? new SelectBlock("")
          : derived(values(values), rel.slots());
    }
    if (rel instanceof Rel.Generate generate) {
      return generate(generate);
    }
    if (rel instanceof Rel.Combine combine) {
      return derived(combine(combine), rel.slots());
    }
    return rel instanceof Rel.Working working
        ? named("w" + working.working().id(), rel.slots())
        : use(((Rel.Use) rel).query(), rel.slots());
  }

  String values(Rel.Values values) {
    return values.rows().stream()
        .map(row -> "(" + terms.list(row) + ")")
        .collect(Collectors.joining(", ", "VALUES ", ""));
  }

  private SelectBlock generate(Rel.Generate generate) {
    List<String> calls = new ArrayList<>();
    List<Expr.Slot> columns = new ArrayList<>();
    Map<Expr.Slot, List<Expr.Slot>> whole = new HashMap<>();
    for (int i = 0; i < generate.expressions().size(); i++) {
      Expr.Apply call = (Expr.Apply) generate.expressions().get(i);
      calls.add(terms.rows(call));
      List<Expr.Slot> own = generate.columns().get(i);
      if (call.type().is(Base.RECORD) && own.get(0).type().equals(call.type())) {
        // In a select list, a function's columns are one value.
        List<Expr.Slot> fields =
            call.type().parts().stream().map(type -> new Expr.Slot(- ++aliases, type)).toList();
        whole.put(own.get(0), fields);
        own = fields;
      }
      columns.addAll(own);
    }
    Stream.ofNullable(generate.ordinality()).forEach(columns::add);
    SelectBlock block =
        named(
            "LATERAL ROWS FROM ("
                + String.join(", ", calls)
                + ")"
                + (generate.ordinality() == null ? "" : " WITH ORDINALITY"),
            columns);
    whole.forEach(
        (slot, fields) -> fill(block, slot, RecordSql.padded(terms.each(fields), slot.type())));
    return block;
  }

  private String combine(Rel.Combine combine) {
    Expr.Slot working = combine.working();
    // A recursion's sides must agree even in their lengths and collations.
    Function<Expr, String> write =
        working == null
            ? terms::of
            : value ->
                Collating.released(
                    dialect.types().exactly(terms.of(value), value.type()), value.type());
    String both =
        "(%s) %s%s (%s)"
            .formatted(
                select(combine.left().rows(), combine.left().columns(), write),
                combine.operator(),
                combine.all() ? " ALL" : "",
                select(combine.right().rows(), combine.right().columns(), write));
    return working == null
        ? both
        : "WITH RECURSIVE w%1$s AS (%2$s) TABLE w%1$s".formatted(working.id(), both);
  }

  /** An entry of WITH that reads an outer row cannot move to the front, and stands in its uses. */
  private SelectBlock use(WithQuery query, List<Expr.Slot> columns) {
    if (!query.isShared() || !query.reads().slots().isEmpty()) {
      if (query.reads().random() && !drawn.add(query)) {
        throw ErrorCode.UNSUPPORTED.because(
            "using "
                + query.name()
                + " twice is not supported, as it has random values and reads an outer query's row");
      }
      return derived(select(query.rows(), query.columns()), columns);
    }
    String name = shared.get(query);
    if (name == null) {
      name = "s" + alias();
      with.add(name + " AS MATERIALIZED (" + select(query.rows(), query.columns()) + ")");
      shared.put(query, name);
    }
    return named(name, columns);
  }

  private SelectBlock join(Rel.Join join, BitSet needed) {
    BitSet forRight = Reads.of(join.right()).slots();
    forRight.or(needed);
    SelectBlock left = joinable(join.left(), forRight);
    SelectBlock right = joinable(join.right(), needed);
    String on =
        join.expressions().isEmpty()
            ? "true"
            : String.join(" AND ", terms.each(join.expressions()));
    SelectBlock both =
        new SelectBlock("(%s %s JOIN %s ON %s)".formatted(left.from, join.kind(), right.from, on));
    both.slots.or(left.slots);
    both.slots.or(right.slots);
    return both;
  }

  private SelectBlock joinable(Rel rel, BitSet needed) {
    SelectBlock block = block(rel, needed);
    return block.from.isEmpty() ? wrap(block, needed) : upTo(Stage.FROM, block, needed);
  }

  private SelectBlock filter(List<Expr> conditions, SelectBlock input, BitSet needed) {
    SelectBlock block = fit(Stage.GROUP, input, conditions, needed);
    (block.gathers ? block.having : block.where).addAll(terms.each(conditions));
    block.reach(Stage.WHERE);
    return block;
  }

  private SelectBlock aggregate(Rel.Aggregate node, SelectBlock block) {
    List<String> keys = terms.each(node.keys());
    // PostgreSQL sees that a key determines a column only if it is a table's bare column.
    List<String> carried =
        terms.each(node.carried().stream().filter(slot -> slot.type().isOrdered()).toList());
    List<String> calls = node.calls().stream().map(gatherings::aggregate).toList();
    List<String> sets =
        node.sets().stream()
            .map(
                set ->
                    Stream.concat(set.stream().map(keys::get), carried.stream())
                        .collect(Collectors.joining(", ")))
            .toList();
    block.groupBy =
        sets.size() == 1 ? sets.get(0) : "GROUPING SETS ((" + String.join("), (", sets) + "))";
    if (block.groupBy.isEmpty()) {
      // There is one group even if no aggregate is read.
      block.having.add("true");
    }
    block.slots.clear();
    node.carried().forEach(slot -> block.slots.set(slot.id()));
    for (int i = 0; i < keys.size(); i++) {
      fill(block, node.keySlots().get(i), keys.get(i));
    }
    for (int i = 0; i < calls.size(); i++) {
      fill(block, node.calls().get(i).slot(), calls.get(i));
    }
    for (Rel.Grouping grouping : node.groupings()) {
      fill(
          block,
          grouping.slot(),
          grouping.keys().stream()
              .map(keys::get)
              .collect(Collectors.joining(", ", "GROUPING(", ")")));
    }
    block.gathers = true;
    block.reach(Stage.GROUP);
    return block;
  }

  private SelectBlock windows(Rel.Windowed node, SelectBlock block) {
    node.calls().forEach(call -> fill(block, call.call().slot(), gatherings.window(node, call)));
    block.gathers = true;
    block.reach(Stage.WINDOW);
    return block;
  }

  private SelectBlock project(Rel.Project node, SelectBlock block) {
    for (int i = 0; i < node.slots().size(); i++) {
      fill(block, node.slots().get(i), terms.of(node.expressions().get(i)));
    }
    block.random = Reads.of(node.expressions()).random();
    block.reach(Stage.PROJECT);
    return block;
  }

  /**
   * A block in which these can be selected. They must not be evaluated for rows that it drops,
   * since they may fail on those; and its order must outlast a subquery.
   */
  private SelectBlock projectable(SelectBlock block, List<? extends Expr> values, BitSet needed) {
    boolean computes =
        values.stream()
            .anyMatch(value -> value instanceof Expr.Apply || value instanceof Expr.Subquery);
    if (!block.random && !(computes && block.isPast(Stage.WINDOW)) && !hides(block, values)) {
      return block;
    }
    BitSet kept = Reads.of(block.order.stream().map(Order::value).toList()).slots();
    kept.or(needed);
    SelectBlock outer = wrap(block, kept);
    return block.order.isEmpty() ? outer : sort(block.order, outer);
  }

  /** Where only the keys are read above, GROUP BY says it, and leaves the order free to collate. */
  private SelectBlock distinct(Rel.Distinct node, SelectBlock input, BitSet needed) {
    BitSet others = (BitSet) needed.clone();
    others.and(input.slots);
    others.andNot(Reads.of(node.expressions()).slots());
    boolean sorted = node.input() instanceof Rel.Sort;
    if (sorted || !others.isEmpty()) {
      SelectBlock block = sorted ? input : upTo(Stage.PROJECT, input, needed);
      block.distinctOn =
          node.expressions().stream().map(terms::ordered).collect(Collectors.joining(", "));
      block.reach(Stage.ORDER);
      return block;
    }
    SelectBlock block = input.gathers ? wrap(input, needed) : upTo(Stage.PROJECT, input, needed);
    block.groupBy = terms.list(node.expressions());
    block.gathers = true;
    block.reach(Stage.DISTINCT);
    return block;
  }

  private SelectBlock sort(List<Order> order, SelectBlock block) {
    block.order = order;
    block.orderBy = GatheringSql.order(order, terms::ordered);
    block.reach(Stage.ORDER);
    return block;
  }

  private SelectBlock limit(Rel.Limit node, SelectBlock block) {
    String count = terms.of(node.count());
    block.limit =
        " OFFSET "
            + terms.of(node.offset())
            + (node.ties().isEmpty()
                ? " LIMIT " + count
                : " FETCH FIRST (" + count + ") ROWS WITH TIES");
    block.reach(Stage.LIMIT);
    return block;
  }

  private SelectBlock fit(Stage last, SelectBlock block, List<Expr> values, BitSet needed) {
    return hides(block, values) ? wrap(block, needed) : upTo(last, block, needed);
  }

  private SelectBlock upTo(Stage last, SelectBlock block, BitSet needed) {
    return block.isPast(last) || block.random ? wrap(block, needed) : block;
  }

  /** Whether a subquery among these would take the block's aggregates for its own. */
  private static boolean hides(SelectBlock block, List<? extends Expr> values) {
    return block.gathers && values.stream().anyMatch(TermSql::nests);
  }

  private SelectBlock wrap(SelectBlock block, BitSet needed) {
    List<Expr.Slot> kept =
        block.slots.stream()
            .filter(needed::get)
            .mapToObj(id -> new Expr.Slot(id, Type.UNKNOWN))
            .toList();
    return derived(block.select(terms.each(kept)), kept);
  }

  /** Aliases are unique, so LATERAL changes nothing for a subquery that reads no neighbour. */
  private SelectBlock derived(String query, List<Expr.Slot> columns) {
    return named("LATERAL (" + query + ")", columns);
  }

  private SelectBlock named(String rows, List<Expr.Slot> columns) {
    String alias = alias();
    String names =
        IntStream.range(0, columns.size())
            .mapToObj(i -> "c" + i)
            .collect(Collectors.joining(", ", "(", ")"));
    SelectBlock block = new SelectBlock(rows + " AS " + alias + (columns.isEmpty() ? "" : names));
    for (int i = 0; i < columns.size(); i++) {
      fill(block, columns.get(i), alias + ".c" + i);
    }
    return block;
  }

  /** A slot with a negative id is this class's own, and nothing above reads it. */
  private void fill(SelectBlock block, Expr.Slot slot, String value) {
    slots.put(slot.id(), value);
    if (slot.id() >= 0) {
      block.slots.set(slot.id());
    }
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.sql.parser.Window;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Expr.Slot;
import dev.roamcache.sql.tree.Framed;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.type.Type;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The calls of one SELECT that no single row can answer: aggregates, window functions and functions
 * that give rows. Each stands in its expression as a slot, and equal calls share one.
 */
final class Block {
  /** A call of a window function, with its window's partition and order. */
  record Over(List<Expr> partition, List<Order> order, Framed call) {}

  /** Which of them the clause that is being bound may have. Each takes in those before it. */
  enum Allowed {
    NONE,
    AGGREGATES,
    ALL
  }

  /** Stands in a call until it has a slot of its own. */
  static final Slot UNPLACED = new Slot(0, Type.UNKNOWN);

  final Map<Gathering, Slot> aggregates = new LinkedHashMap<>(0);
  final Map<List<Expr>, Slot> groupings = new LinkedHashMap<>(0);
  final Map<Over, Slot> windows = new LinkedHashMap<>(0);
  final Map<Expr, Slot> generators = new LinkedHashMap<>(0);

  Map<String, Window> named = Map.of();
  Allowed allowed = Allowed.NONE;

  BitSet aggregateSlots() {
    return ids(Stream.concat(aggregates.values().stream(), groupings.values().stream()));
  }

  BitSet windowSlots() {
    return ids(windows.values().stream());
  }

  BitSet generatorSlots() {
    return ids(generators.values().stream());
  }

  private static BitSet ids(Stream<Slot> slots) {
    return Reads.of(slots.toList()).slots();
  }
}

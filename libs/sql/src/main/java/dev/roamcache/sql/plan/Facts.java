package dev.roamcache.sql.plan;

import dev.roamcache.protocol.predicate.Comparisons;
import dev.roamcache.sql.parser.From;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tests of single slots against constants, each of which holds unless its slot is NULL. Given
 * {@code a.x = b.y}, what is known of one holds for the other, and the narrower a table's
 * predicate, the less a device must hold.
 */
record Facts(Map<Expr.Slot, Set<Expr>> tests) {
  static final Facts NONE = new Facts(Map.of());

  /** These facts and those that hold for the rows of a node. */
  Facts of(Rel rel) {
    if (rel instanceof Rel.Join join) {
      Facts left = of(join.left());
      if (join.kind() == From.Kind.INNER) {
        return left.of(join.right()).given(join.expressions());
      }
      return join.kind() == From.Kind.FULL
          ? this
          : left.plus(left.of(join.right()).given(join.expressions()), Reads.outputs(join.right()));
    }
    if (rel instanceof Rel.Filter filter) {
      return of(filter.input()).given(filter.expressions());
    }
    // What an aggregation's input says of the slots outside it need not hold: it may have no rows.
    return rel instanceof Rel.Unary unary ? plus(of(unary.input()), Reads.outputs(rel)) : this;
  }

  /** These facts and those that follow where some conditions hold. */
  Facts given(List<Expr> conditions) {
    Map<Expr.Slot, Set<Expr>> all = copy();
    List<Expr.Slot[]> equal = new ArrayList<>();
    for (Expr condition : conditions) {
      if (condition instanceof Expr.Apply apply) {
        note(apply, all, equal);
      }
    }
    for (boolean grew = !all.isEmpty(); grew; ) {
      grew = false;
      for (Expr.Slot[] pair : equal) {
        grew |= carry(pair[0], pair[1], all) | carry(pair[1], pair[0], all);
      }
    }
    return new Facts(all);
  }

  /**
   * Some conditions, and those on the slots of a node that follow from them and from these facts.
   */
  List<Expr> widen(List<Expr> conditions, Rel rel) {
    Facts own = of(rel);
    BitSet outputs = Reads.outputs(rel);
    Set<Expr> all = new LinkedHashSet<>(conditions);
    // A new fact comes from a strict condition on its slot, which therefore is not NULL.
    own.given(conditions)
        .tests
        .forEach(
            (slot, known) -> {
              if (outputs.get(slot.id())) {
                known.stream()
                    .filter(test -> !own.tests.getOrDefault(slot, Set.of()).contains(test))
                    .forEach(all::add);
              }
            });
    return List.copyOf(all);
  }

  /** Without the facts about some slots. */
  Facts without(BitSet slots) {
    Map<Expr.Slot, Set<Expr>> rest = copy();
    rest.keySet().removeIf(slot -> slots.get(slot.id()));
    return new Facts(rest);
  }

  private Facts plus(Facts more, BitSet slots) {
    Map<Expr.Slot, Set<Expr>> all = copy();
    more.tests.forEach(
        (slot, known) -> {
          if (slots.get(slot.id())) {
            all.computeIfAbsent(slot, same -> new LinkedHashSet<>()).addAll(known);
          }
        });
    return new Facts(all);
  }

  private Map<Expr.Slot, Set<Expr>> copy() {
    Map<Expr.Slot, Set<Expr>> copy = new LinkedHashMap<>();
    tests.forEach((slot, known) -> copy.put(slot, new LinkedHashSet<>(known)));
    return copy;
  }

  private static void note(
      Expr.Apply test, Map<Expr.Slot, Set<Expr>> all, List<Expr.Slot[]> equal) {
    Action action = test.action();
    boolean compares = action instanceof Action.Compare;
    if (!compares
        && action != Action.Basic.IN
        && !action.equals(new Action.Quantify(Action.EQUAL, false))) {
      return;
    }
    List<Expr> open =
        test.arguments().stream().filter(each -> !Compiler.isClosed(each)).map(Expr::bare).toList();
    if (open.size() == 1
        && open.get(0) instanceof Expr.Slot slot
        && (compares || test.argument(0).bare() == slot)) {
      all.computeIfAbsent(slot, same -> new LinkedHashSet<>()).add(test);
    } else if (action.equals(Action.EQUAL)
        && open.size() == 2
        && open.get(0) instanceof Expr.Slot left
        && open.get(1) instanceof Expr.Slot right
        && left.type().collation() == null
        && right.type().collation() == null
        && Comparisons.operandType(left.type().dataType())
            .equals(Comparisons.operandType(right.type().dataType()))
        && left.type().kind().isOrdered()) {
      equal.add(new Expr.Slot[] {left, right});
    }
  }

  private static boolean carry(Expr.Slot from, Expr.Slot to, Map<Expr.Slot, Set<Expr>> all) {
    boolean grew = false;
    for (Expr test : List.copyOf(all.getOrDefault(from, Set.of()))) {
      grew |=
          all.computeIfAbsent(to, same -> new LinkedHashSet<>())
              .add(test.replace(part -> part.equals(from) ? to : null));
    }
    return grew;
  }
}

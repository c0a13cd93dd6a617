package dev.roamcache.sql.binder;

import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Rel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers expressions that each need a slot. */
final class Projection {
  private final Binding binding;
  private final BitSet available;
  private final Map<Expr, Expr.Slot> known = new HashMap<>();
  private final List<Expr> values = new ArrayList<>();
  private final List<Expr.Slot> slots = new ArrayList<>();

  /** The slots in {@code available} serve as they are. */
  Projection(Binding binding, BitSet available) {
    this.binding = binding;
    this.available = available;
  }

  boolean has(Expr value) {
    return known.containsKey(value);
  }

  Expr.Slot slot(Expr value) {
    if (value instanceof Expr.Slot slot && available.get(slot.id())) {
      return slot;
    }
    return known.computeIfAbsent(value, this::copy);
  }

  /** A new slot, even for a value that has one. */
  Expr.Slot copy(Expr value) {
    values.add(value);
    slots.add(binding.slot(value.type()));
    return slots.get(slots.size() - 1);
  }

  /** A later expression may read the slot of an earlier one. */
  Rel over(Rel rows) {
    return values.isEmpty() ? rows : new Rel.Project(rows, values, slots);
  }
}

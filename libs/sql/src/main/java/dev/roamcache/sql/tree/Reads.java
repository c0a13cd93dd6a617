package dev.roamcache.sql.tree;

import dev.roamcache.sql.function.Signature;
import java.util.BitSet;
import java.util.List;

/** What an expression or a {@link Rel} takes from outside itself. */
public final class Reads {
  private final BitSet slots = new BitSet();
  private final BitSet own = new BitSet();
  private boolean random;
  private boolean subquery;

  private Reads() {}

  public static Reads of(Expr expression) {
    return of(List.of(expression));
  }

  public static Reads of(List<? extends Expr> expressions) {
    Reads reads = new Reads();
    expressions.forEach(reads::add);
    reads.slots.andNot(reads.own);
    return reads;
  }

  public static Reads of(Rel rel) {
    Reads reads = new Reads();
    reads.add(rel);
    reads.slots.andNot(reads.own);
    return reads;
  }

  /** The slots that can be read above a node. */
  public static BitSet outputs(Rel rel) {
    BitSet outputs = new BitSet();
    rel.slots().forEach(slot -> outputs.set(slot.id()));
    if (rel.passesInputs()) {
      rel.inputs().forEach(input -> outputs.or(outputs(input)));
    }
    return outputs;
  }

  /** The ids of the slots, in a set that is the caller's to change. */
  public BitSet slots() {
    return (BitSet) slots.clone();
  }

  public boolean any(BitSet among) {
    return slots.intersects(among);
  }

  public boolean only(BitSet among) {
    BitSet others = slots();
    others.andNot(among);
    return others.isEmpty();
  }

  /** Whether two evaluations with the same slots may differ. */
  public boolean random() {
    return random;
  }

  public boolean subquery() {
    return subquery;
  }

  /** Whether it has one value for a whole run of its statement, which no table decides. */
  public boolean closed() {
    return slots.isEmpty() && !random && !subquery;
  }

  private void add(Expr expression) {
    if (expression instanceof Expr.Slot slot) {
      slots.set(slot.id());
    } else if (expression instanceof Expr.Apply apply) {
      random |=
          apply.action() instanceof Action.Call call
              && call.signature().steadiness() == Signature.Steadiness.NEVER;
      apply.arguments().forEach(this::add);
    } else if (expression instanceof Expr.Subquery inner) {
      subquery = true;
      add(inner.rows());
      add(inner.value());
    }
  }

  private void add(Rel rel) {
    rel.slots().forEach(slot -> own.set(slot.id()));
    rel.expressions().forEach(this::add);
    rel.inputs().forEach(this::add);
    if (rel instanceof Rel.Use use) {
      slots.or(use.query().reads().slots);
    } else if (rel instanceof Rel.Combine union && union.working() != null) {
      own.set(union.working().id());
    }
  }
}

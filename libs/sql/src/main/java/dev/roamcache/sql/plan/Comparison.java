package dev.roamcache.sql.plan;

import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A condition that compares something of one node's rows with something from outside them. */
record Comparison(Expr own, Operator operator, Expr other) {
  /** Null if the condition has another form. */
  static @Nullable Comparison of(Expr condition, BitSet outputs) {
    if (!(condition instanceof Expr.Apply apply
        && apply.action() instanceof Action.Compare compare)) {
      return null;
    }
    Reads left = Reads.of(apply.argument(0));
    Reads right = Reads.of(apply.argument(1));
    if (left.any(outputs) == right.any(outputs) || left.random() || right.random()) {
      return null;
    }
    return left.any(outputs)
        ? new Comparison(apply.argument(0), compare.operator(), apply.argument(1))
        : new Comparison(apply.argument(1), compare.operator().mirrored(), apply.argument(0));
  }
}

package dev.roamcache.sql.tree;

import dev.roamcache.sql.function.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A call of an aggregate or a window function, and the slot for its value. */
public record Gathering(
    Expr.Slot slot,
    Signature signature,
    List<Expr> arguments,
    boolean distinct,
    List<Order> order,
    Expr filter) {
  public List<Expr> expressions() {
    List<Expr> all = new ArrayList<>(arguments);
    order.forEach(key -> all.add(key.value()));
    all.add(filter);
    return all;
  }

  public Gathering into(Expr.Slot other) {
    return new Gathering(other, signature, arguments, distinct, order, filter);
  }

  public Gathering map(UnaryOperator<Expr> change) {
    return new Gathering(
        slot,
        signature,
        arguments.stream().map(change).toList(),
        distinct,
        order.stream().map(key -> key.of(change.apply(key.value()))).toList(),
        change.apply(filter));
  }
}

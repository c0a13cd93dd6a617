package dev.roamcache.sql.tree;

/** One key of a sort. */
public record Order(Expr value, boolean descending, boolean nullsFirst) {
  public Order of(Expr other) {
    return new Order(other, descending, nullsFirst);
  }
}

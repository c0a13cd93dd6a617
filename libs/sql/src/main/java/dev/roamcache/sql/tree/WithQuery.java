package dev.roamcache.sql.tree;

import java.util.List;

/** An entry of WITH. One that is used once is planned in its place, and any other once for all. */
public final class WithQuery {
  private final String name;
  private final Rel rows;
  private final List<Expr> columns;
  private final Reads reads;
  private final boolean materialized;
  private int uses;

  public WithQuery(String name, Rel rows, List<Expr> columns, boolean materialized) {
    this.name = name;
    this.rows = rows;
    this.columns = columns;
    this.materialized = materialized;
    reads = Reads.of(rows);
  }

  public String name() {
    return name;
  }

  public Rel rows() {
    return rows;
  }

  public List<Expr> columns() {
    return columns;
  }

  public Reads reads() {
    return reads;
  }

  public Rel.Use use(List<Expr.Slot> slots) {
    uses++;
    return new Rel.Use(this, slots);
  }

  public boolean isShared() {
    return uses > 1 || materialized || reads.random();
  }
}

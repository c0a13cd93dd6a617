package dev.roamcache.sql.run;

import dev.roamcache.sql.tree.Order;
import java.util.List;

/**
 * Tells the table at the head of a join that only the first rows in some order are wanted, and
 * tells the sort how much of that order the table has been able to give.
 */
public record Demand(List<Order> order, int cell) {
  /** What the two sides say to each other in one run. */
  static final class Terms {
    long rows = 1;
    int ordered;
  }

  Terms terms(Frame frame) {
    return frame.cell(cell, Terms::new);
  }
}

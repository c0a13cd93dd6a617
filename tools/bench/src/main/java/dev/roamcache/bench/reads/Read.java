package dev.roamcache.bench.reads;

import java.util.List;

/**
 * One of the reads that are timed.
 *
 * @param keys its parameter is drawn from below this; 0 if it has none
 */
record Read(String name, String sql, int keys) {
  static final String BY_KEY = "byKey";

  static List<Read> on(Shop shop) {
    String lines = shop.lines();
    int orders = shop.rows() / Shop.LINES_PER_ORDER;
    return List.of(
        new Read(BY_KEY, "SELECT * FROM " + lines + " WHERE id = ?", shop.rows()),
        new Read("children", "SELECT * FROM " + lines + " WHERE order_id = ? ORDER BY id", orders),
        new Read(
            "page",
            "SELECT * FROM " + lines + " WHERE cents >= ? ORDER BY cents, id LIMIT 20",
            Shop.HIGHEST_PRICE / 2),
        new Read(
            "join",
            "SELECT o.customer, o.status, l.id, l.product, l.qty, l.cents FROM %s o JOIN %s l ON l.order_id = o.id WHERE o.id = ? ORDER BY l.id"
                .formatted(shop.orders(), lines),
            orders),
        new Read("countAndSum", "SELECT count(*), sum(qty * cents) FROM " + lines, 0),
        new Read(
            "groupBy",
            "SELECT product, count(*), sum(qty * cents) FROM "
                + lines
                + " GROUP BY product ORDER BY product",
            0));
  }
}

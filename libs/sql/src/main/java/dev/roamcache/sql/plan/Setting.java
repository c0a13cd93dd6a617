package dev.roamcache.sql.plan;

import dev.roamcache.sql.run.Demand;
import org.jspecify.annotations.Nullable;

/**
 * The surroundings in which a node is planned.
 *
 * @param facts what is known of the slots outside it
 * @param loops about how often it will run
 */
record Setting(Facts facts, double loops, @Nullable Demand demand) {
  static final Setting ONCE = new Setting(Facts.NONE, 1, null);

  Setting wanting(@Nullable Demand other) {
    return new Setting(facts, loops, other);
  }
}

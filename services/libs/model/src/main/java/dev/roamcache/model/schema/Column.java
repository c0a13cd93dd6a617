package dev.roamcache.model.schema;

import dev.roamcache.model.value.DataType;
import dev.roamcache.model.value.Kind;
import dev.roamcache.model.wire.Omissible;
import org.jspecify.annotations.Nullable;

/**
 * A table's column.
 *
 * @param constant the default, when {@code fill} is {@link Fill#CONSTANT}; null is NULL
 */
public record Column(
    String name, DataType type, boolean nullable, Fill fill, @Omissible @Nullable String constant) {
  /** Where the value comes from when an insert leaves the column out. */
  public enum Fill {
    /** A fixed default, or NULL. */
    CONSTANT,
    /**
     * A serial or identity column, or a key column that only the master can fill. A device gives a
     * key column a temporary key.
     */
    SEQUENCE,
    /**
     * A default that only the master can work out, such as {@code now()}. In a {@code uuid} key it
     * is a random one, which the device may draw itself.
     */
    MASTER,
    /** A generated column, which no statement may write. */
    COMPUTED
  }

  /** A nullable column with no default. */
  public static Column of(String name, Kind kind) {
    return new Column(name, DataType.of(kind), true, Fill.CONSTANT, null);
  }
}

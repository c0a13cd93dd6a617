package dev.roamcache.sql.run;

import dev.roamcache.sql.type.Jsonb;
import dev.roamcache.sql.type.SqlArray;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** About how much heap values take. */
public final class Weights {
  /** An array with its place in a list, or an entry of a map. */
  static final int ENTRY = 40;

  private Weights() {}

  public static long of(@Nullable Object[] values) {
    long bytes = ENTRY;
    for (Object value : values) {
      bytes += 4 + of(value);
    }
    return bytes;
  }

  public static long of(@Nullable Object value) {
    if (value == null || value instanceof Boolean) {
      return 0;
    }
    if (value instanceof Long || value instanceof Double) {
      return 20;
    }
    if (value instanceof String text) {
      return 44 + text.length() * 3L / 2;
    }
    if (value instanceof BigDecimal number) {
      return 40 + number.precision() / 2;
    }
    if (value instanceof Jsonb json) {
      return 40L + json.weight();
    }
    if (value instanceof SqlArray array) {
      return 40 + of(array.items().toArray());
    }
    return value instanceof List<?> fields ? of(fields.toArray()) : 32;
  }
}

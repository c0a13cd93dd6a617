package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An array: its items, with the last subscript changing fastest, and the range of each. */
public final class SqlArray {
  public static final int MOST_DIMENSIONS = 6;
  public static final SqlArray EMPTY = new SqlArray(List.of(), List.of());

  /** The subscripts of one dimension. */
  public record Dimension(int lower, int length) {
    /** Refuses subscripts that would reach the greatest integer, as PostgreSQL does. */
    public static Dimension of(long lower, long length) {
      if (lower < Integer.MIN_VALUE || lower + length > Integer.MAX_VALUE) {
        throw ErrorCode.INVALID.because("an array's bounds are out of range");
      }
      return new Dimension((int) lower, (int) length);
    }

    public int upper() {
      return lower + length - 1;
    }
  }

  private final List<@Nullable Object> items;
  private final List<Dimension> dimensions;

  private SqlArray(List<@Nullable Object> items, List<Dimension> dimensions) {
    this.items = items;
    this.dimensions = dimensions;
  }

  /** One dimension, counted from 1. The array keeps the list, so do not change it afterwards. */
  public static SqlArray of(List<@Nullable Object> items) {
    return of(items, List.of(new Dimension(1, items.size())));
  }

  /** With no items it has no dimensions either. */
  public static SqlArray of(List<@Nullable Object> items, List<Dimension> dimensions) {
    requireDimensions(dimensions.size());
    return items.isEmpty() ? EMPTY : new SqlArray(items, dimensions);
  }

  public static void requireDimensions(int count) {
    if (count > MOST_DIMENSIONS) {
      throw ErrorCode.INVALID.because(
          "number of array dimensions exceeds the maximum allowed (" + MOST_DIMENSIONS + ")");
    }
  }

  public List<@Nullable Object> items() {
    return items;
  }

  public List<Dimension> dimensions() {
    return dimensions;
  }

  /** The same shape, with each item that is not NULL changed. */
  public SqlArray map(UnaryOperator<Object> change) {
    List<@Nullable Object> changed = new ArrayList<>(items.size());
    for (Object item : items) {
      changed.add(item == null ? null : change.apply(item));
    }
    return of(changed, dimensions);
  }

  /** The bounds as PostgreSQL writes them, such as {@code [0:2][1:3]}. */
  public String bounds() {
    StringBuilder text = new StringBuilder();
    for (Dimension each : dimensions) {
      text.append('[').append(each.lower()).append(':').append(each.upper()).append(']');
    }
    return text.toString();
  }

  /** About how many bytes it takes. */
  public long weight() {
    return weightOf(items);
  }

  /** About how many bytes a value of any type takes. */
  public static long weightOf(@Nullable Object value) {
    if (value instanceof List<?> values) {
      long sum = 24;
      for (Object each : values) {
        sum += weightOf(each);
      }
      return sum;
    }
    if (value instanceof SqlArray array) {
      return array.weight();
    }
    if (value instanceof Jsonb json) {
      return 24L + json.weight();
    }
    if (value instanceof BigDecimal number) {
      return 24L + number.precision() + number.scale();
    }
    return value instanceof String text ? 24L + text.length() : 16;
  }
}

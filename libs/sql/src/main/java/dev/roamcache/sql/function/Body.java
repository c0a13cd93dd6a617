package dev.roamcache.sql.function;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What a function does. */
public sealed interface Body {
  /** One value from one row's. */
  @FunctionalInterface
  non-sealed interface Scalar extends Body {
    @Nullable Object apply(Arguments arguments);
  }

  /** Any number of rows, made as they are asked for. */
  @FunctionalInterface
  non-sealed interface Rows extends Body {
    /** Values, or for a function with several columns, lists of them. */
    Iterator<? extends @Nullable Object> apply(Arguments arguments);
  }

  /** One value from many rows'. */
  @FunctionalInterface
  non-sealed interface Aggregate extends Body {
    Accumulator start();
  }

  /** A window function that is no aggregate. */
  enum Positional implements Body {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST,
    NTILE,
    LAG,
    LEAD,
    FIRST_VALUE,
    LAST_VALUE,
    NTH_VALUE
  }

  /** An aggregate's state for one group. */
  interface Accumulator {
    void add(Arguments arguments);

    /** The value so far. A window asks again after it has added more. */
    @Nullable Object result();
  }
}

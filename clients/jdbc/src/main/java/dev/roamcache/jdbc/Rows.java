package dev.roamcache.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a result shows. Rows and columns count from 0. */
interface Rows {
  List<String> names();

  /** Each column's name in {@code pg_type}. */
  List<String> types();

  int size();

  /** A value, or null for NULL. */
  @Nullable Cell cell(int row, int column);

  boolean complete();

  /** Whether the answer that this row is from is complete. */
  default boolean complete(int row) {
    return complete();
  }
}

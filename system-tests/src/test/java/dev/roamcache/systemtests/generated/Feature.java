package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.Optional;

/**
 * What a statement exercises. A feature travels as one private-use character in the text that has
 * it, so a fragment that is drawn and then left out counts for nothing.
 */
enum Feature {
  SCALAR_SUBQUERY,
  IN_SUBQUERY,
  EXISTS,
  ANY_OR_ALL,
  ARRAY_SUBQUERY,
  CORRELATED,
  DERIVED_TABLE,
  LATERAL,
  WITH,
  RECURSIVE,
  UNION,
  INTERSECT,
  EXCEPT,
  INNER_JOIN,
  LEFT_JOIN,
  RIGHT_JOIN,
  FULL_JOIN,
  CROSS_JOIN,
  COMMA_JOIN,
  NESTED_JOIN,
  USING,
  NATURAL,
  STAR,
  DISTINCT,
  DISTINCT_ON,
  GROUP_BY,
  HAVING,
  FILTER,
  ROLLUP,
  CUBE,
  GROUPING_SETS,
  GROUPING,
  AGGREGATE,
  DISTINCT_AGGREGATE,
  ORDERED_AGGREGATE,
  RANKING,
  OFFSET_WINDOW,
  NAMED_WINDOW,
  ROWS_FRAME,
  RANGE_FRAME,
  GROUPS_FRAME,
  EXCLUDE,
  COMPARISON,
  ROW_COMPARISON,
  CONDITIONAL,
  CAST,
  VALUES,
  GENERATE_SERIES,
  UNNEST,
  DATES,
  INTERVALS,
  EXTRACT,
  DATE_TRUNC,
  TO_CHAR,
  TIME_ZONE,
  TEXT,
  REGEX,
  MATHS,
  JSONB,
  ARRAYS,
  COLLATE_C,
  COLLATE_ICU,
  ORDER_BY,
  NULLS_ORDER,
  LIMIT,
  INDEXED_PAGE,
  KEYSET_PAGE,
  PARAMETER,
  INSERT,
  INSERT_SELECT,
  DO_NOTHING,
  DO_UPDATE,
  UPDATE,
  UPDATE_FROM,
  DELETE,
  DELETE_USING,
  SUBQUERY_IN_WRITE,
  RETURNING,
  WRONG_TYPE,
  WRONG_NAME,
  UNGROUPED,
  MISPLACED,
  DIVISION_BY_ZERO,
  BAD_VALUE,
  TOO_MANY_ROWS;

  private static final char FIRST_MARK = '\ue000';
  private static final List<Feature> ALL = List.of(values());

  /** The text, marked as having this feature. */
  String in(String sql) {
    return (char) (FIRST_MARK + ordinal()) + sql;
  }

  static Optional<Feature> markedBy(char mark) {
    int ordinal = mark - FIRST_MARK;
    return ordinal >= 0 && ordinal < ALL.size() ? Optional.of(ALL.get(ordinal)) : Optional.empty();
  }

  boolean isMistake() {
    return compareTo(WRONG_TYPE) >= 0;
  }
}

package dev.roamcache.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows OVER, or defines a named window.
 *
 * @param base the named window that this is, or adds to
 */
public record Window(
    @Nullable Name base, List<Term> partition, List<Query.Sort> order, @Nullable Frame frame) {

  public record Frame(Unit unit, Edge start, Edge end, Exclusion exclusion) {
    public static final Frame DEFAULT =
        new Frame(
            Unit.RANGE,
            new Edge(Reach.UNBOUNDED_PRECEDING, null),
            new Edge(Reach.CURRENT_ROW, null),
            Exclusion.NO_OTHERS);
  }

  public record Edge(Reach reach, @Nullable Term offset) {}

  public enum Unit {
    ROWS,
    RANGE,
    GROUPS
  }

  public enum Reach {
    UNBOUNDED_PRECEDING,
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING,
    UNBOUNDED_FOLLOWING
  }

  public enum Exclusion {
    NO_OTHERS,
    CURRENT_ROW,
    GROUP,
    TIES
  }
}

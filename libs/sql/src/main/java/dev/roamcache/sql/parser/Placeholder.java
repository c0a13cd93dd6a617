package dev.roamcache.sql.parser;

/**
 * A {@code ?} or {@code $1}.
 *
 * @param parameter the value that fills it, from 0
 * @param start where it stands in its statement's text
 */
public record Placeholder(int parameter, int start, int end, Role role) {
  /** What stands around it, which decides how some Java values are read. */
  public enum Role {
    PLAIN,
    /** In an IN list, which a collection fills. */
    LISTED,
    /** Where only an array can stand. */
    ARRAY,
    /** In a function, where no column gives a date its type. */
    COMPUTED,
    /** In arithmetic, where the type of a number matters too. */
    ARITHMETIC
  }
}

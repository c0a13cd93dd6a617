package dev.roamcache.sql.run;

import java.util.List;

/**
 * The two sides of the equalities by which rows can be hashed: their own, and what they must equal.
 */
public record Match(Keys own, Keys wanted) {
  public static final Match NONE =
      new Match(new Keys(List.of(), List.of()), new Keys(List.of(), List.of()));

  public boolean isEmpty() {
    return own.values().isEmpty();
  }
}

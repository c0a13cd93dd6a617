package dev.roamcache.systemtests.generated;

import java.util.List;
import java.util.Set;

/**
 * A finished statement.
 *
 * @param text what the device runs, with {@code parameters}
 * @param inlined what PostgreSQL runs, with constants in their place
 */
record Sql(
    String text, List<Object> parameters, String inlined, Set<Feature> features, boolean ordered) {
  /** A query with no parameter, whose rows may come in any order. */
  static Sql plain(String text) {
    return new Sql(text, List.of(), text, Set.of(), false);
  }

  boolean writes() {
    return text.startsWith("INSERT") || text.startsWith("UPDATE") || text.startsWith("DELETE");
  }

  boolean mistaken() {
    return features.stream().anyMatch(Feature::isMistake);
  }

  @Override
  public String toString() {
    return parameters.isEmpty() ? text : text + " -- with " + parameters;
  }
}

package dev.roamcache.sql.function;

import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One overload of a function or an operator.
 *
 * @param variadic whether the last parameter stands for one or more
 * @param result a record, for rows of several columns
 * @param column the name of the one column of its rows, if it has a name of its own
 * @param strict whether a NULL argument means a NULL result, no rows, or a row that is passed over
 */
public record Signature(
    String name,
    List<Type> parameters,
    boolean variadic,
    Type result,
    @Nullable String column,
    boolean strict,
    Steadiness steadiness,
    Body body) {

  /** For how long the same arguments give the same value. */
  public enum Steadiness {
    ALWAYS,
    STATEMENT,
    NEVER
  }

  /** The parameters for a call with this many arguments; null if it cannot have so many. */
  @Nullable List<Type> parametersFor(int count) {
    if (count == parameters.size()) {
      return parameters;
    }
    if (!variadic || count < parameters.size()) {
      return null;
    }
    List<Type> all = new ArrayList<>(parameters);
    all.addAll(Collections.nCopies(count - all.size(), all.get(all.size() - 1)));
    return all;
  }

  // A signature is made once, and plans compare calls often.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}

package dev.roamcache.jdbc;

import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Syntax;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One statement with its values.
 *
 * @param givesKeys whether its rows are generated keys, and not a result
 */
record Command(Parsed statement, List<@Nullable Object> parameters, boolean givesKeys) {
  String sql() {
    return statement.text();
  }

  Object[] values() {
    return parameters.toArray();
  }

  boolean writes() {
    return statement.syntax() instanceof Syntax.Write;
  }

  boolean controls() {
    return statement.syntax() instanceof Syntax.Control;
  }

  boolean givesResult() {
    return statement.givesRows() && !givesKeys;
  }
}

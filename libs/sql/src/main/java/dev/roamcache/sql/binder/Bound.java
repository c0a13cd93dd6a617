package dev.roamcache.sql.binder;

import dev.roamcache.sql.parser.Depth;
import dev.roamcache.sql.parser.Query;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.tree.Statement;
import java.util.List;
import java.util.Set;

/**
 * A statement with its names and types resolved.
 *
 * @param slots how many it has numbered
 * @param arrays the placeholders whose collections it takes as arrays
 */
public record Bound(Statement statement, int slots, Set<Integer> arrays) {
  /** Binds a query or a write, for parameters of these shapes. */
  public static Bound of(Syntax syntax, Schema schema, List<Parameters.Shape> shapes) {
    Binding binding = new Binding(schema, Parameters.NONE, shapes);
    Scope top = Scope.top(binding);
    Statement statement =
        Depth.guarding(
            () ->
                syntax instanceof Syntax.Write write
                    ? new WriteBinder(top, write.target()).bind(write)
                    : new QueryBinder(top).bind((Query) syntax));
    return new Bound(statement, binding.slotCount(), binding.arrays());
  }
}

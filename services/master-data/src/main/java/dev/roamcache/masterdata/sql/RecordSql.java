package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.sql.tree.Action.Basic;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows as values. PostgreSQL does not keep track of the fields of a row that has no type.
 */
final class RecordSql {
  private final TypeSql types;

  RecordSql(TypeSql types) {
    this.types = types;
  }

  /** Only a subquery can give fields the names that JSON shows. */
  static String row(List<String> fields, Type type) {
    List<String> names = type.names();
    if (IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("f" + (i + 1)))) {
      return "ROW(" + String.join(", ", fields) + ")";
    }
    return IntStream.range(0, names.size())
        .mapToObj(i -> fields.get(i) + " AS " + Sql.quote(names.get(i)))
        .collect(Collectors.joining(", ", "(SELECT coalesce(r.*) FROM (SELECT ", ") AS r)"));
  }

  /** A function's columns as a row, or NULL where a function beside it has given more rows. */
  static String padded(List<String> fields, Type type) {
    return "(CASE WHEN pg_catalog.num_nonnulls(%s) > 0 THEN %s END)"
        .formatted(String.join(", ", fields), row(fields, type));
  }

  /** A field taken from where its row is made; null if that is out of sight. */
  static @Nullable Expr field(Expr row, int index) {
    Type type = row.type().parts().get(index);
    if (row instanceof Expr.Subquery inner) {
      Expr value = field(inner.value(), index);
      return value == null ? null : new Expr.Subquery(inner.kind(), inner.rows(), value, type);
    }
    return row instanceof Expr.Apply apply && apply.action() == Basic.ROW
        ? apply.argument(index)
        : null;
  }

  /** A field of any row. */
  String field(String row, Type type, int index) {
    return "(SELECT r.c" + index + " FROM coalesce(" + row + ") AS r" + columns(type) + ")";
  }

  /** The column definitions that a function in FROM needs if it gives such rows. */
  String columns(Type type) {
    return IntStream.range(0, type.parts().size())
        .mapToObj(i -> "c" + i + " " + types.name(type.parts().get(i)))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}

package dev.roamcache.sql.tree;

import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table as the binder and the planner see it.
 *
 * @param types those of its columns, in their order
 * @param indexes those that may speed a read up, or that ON CONFLICT may name
 * @param rows about how many are at hand
 */
public record Relation(Table table, List<Type> types, List<TableDetails.Index> indexes, long rows) {
  /** Without its details, a table's JSON, array and interval columns travel as text. */
  public static Relation of(Table table, @Nullable TableDetails details, long rows) {
    Map<String, TableDetails.ColumnType> known = new HashMap<>();
    if (details != null) {
      details.types().forEach(each -> known.put(each.column(), each));
    }
    return new Relation(
        table,
        table.columns().stream().map(column -> type(column, known.get(column.name()))).toList(),
        details == null ? List.of() : details.indexes(),
        rows);
  }

  private static Type type(Column column, TableDetails.@Nullable ColumnType detail) {
    Type wire = Type.of(column.type());
    if (detail == null) {
      return column.type().kind() == Kind.JSON ? wire.named("json") : wire;
    }
    Type builtIn = Type.builtIn(detail.name());
    if (!wire.is(Base.OTHER)) {
      boolean varchar = wire.is(Base.TEXT) && builtIn != null && builtIn.is(Base.VARCHAR);
      return varchar
          ? Type.of(Base.VARCHAR).sized(wire.size(), 0)
          : builtIn == null ? wire.named(detail.name()) : wire;
    }
    if (detail.array()) {
      Type element =
          detail.labels().isEmpty() ? builtIn : Type.enumeration(detail.name(), detail.labels());
      return element == null ? wire.named("_" + detail.name()) : element.array();
    }
    // A text that the wire does not call one has a collation under which different texts are equal.
    return builtIn == null || builtIn.base().isText() ? wire.named(detail.name()) : builtIn;
  }

  public int place(String column) {
    return table.columns().indexOf(table.column(column));
  }

  /** The sets of columns whose values no two rows share, the key first. */
  public List<List<String>> uniques() {
    return Stream.concat(
            Stream.of(table.key()),
            indexes.stream().filter(TableDetails.Index::unique).map(TableDetails.Index::columns))
        .distinct()
        .toList();
  }
}

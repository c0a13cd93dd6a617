package dev.roamcache.masterdata.catalog;

import dev.roamcache.masterdata.database.Session;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.server.json.Json;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The published tables' types, indexes and foreign keys, and what a token may know of them. */
final class Structures {
  /**
   * Follows a column's type through its domains, then into an array's element and through its
   * domains. An array under a collation that makes different texts equal stays opaque, and a user's
   * type that shares its name with one of PostgreSQL's is told apart by its schema.
   */
  private static final String TYPES =
      """
      WITH RECURSIVE chain(number, name, type, listed, opaque, depth) AS (
        SELECT attnum, attname, atttypid, false, NOT coalesce(collisdeterministic, true), 0
        FROM pg_attribute LEFT JOIN pg_collation o ON o.oid = attcollation
        WHERE attrelid = given.id AND attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT number, name, CASE WHEN t.typtype = 'd' THEN t.typbasetype ELSE t.typelem END,
          listed OR t.typtype <> 'd', opaque, depth + 1
        FROM chain JOIN pg_type t ON t.oid = type
        WHERE t.typtype = 'd' OR NOT listed AND NOT opaque
          AND t.oid = (SELECT typarray FROM pg_type WHERE oid = t.typelem))
      SELECT DISTINCT ON (number) json_build_object('column', name, 'array', listed,
        'name', CASE WHEN EXISTS (SELECT FROM pg_type WHERE typname = t.typname AND oid <> t.oid
            AND typnamespace = 'pg_catalog'::regnamespace)
          THEN t.typnamespace::regnamespace::text || '.' || t.typname ELSE t.typname::text END,
        'labels', ARRAY(SELECT enumlabel FROM pg_enum WHERE listed AND enumtypid = t.oid
          ORDER BY enumsortorder))
      FROM chain JOIN pg_type t ON t.oid = type ORDER BY number, depth DESC""";

  private static final String INDEXES =
      """
      SELECT json_build_object('name', c.relname, 'unique', indisunique AND indimmediate,
        'keys', indnkeyatts, 'columns', %s)
      FROM pg_index JOIN pg_class c ON c.oid = indexrelid JOIN pg_am m ON m.oid = c.relam
      WHERE indrelid = given.id AND m.amname = 'btree' AND indisvalid
        AND indpred IS NULL AND indexprs IS NULL
      ORDER BY NOT indisprimary, c.relname"""
          .formatted(names("indrelid", "indkey::smallint[]"));

  private static final String FOREIGN_KEYS =
      """
      SELECT json_build_object('name', conname, 'columns', %s,
        'parent', confrelid::bigint, 'parentColumns', %s)
      FROM pg_constraint WHERE conrelid = given.id AND contype = 'f' AND conparentid = 0
      ORDER BY conname"""
          .formatted(names("conrelid", "conkey"), names("confrelid", "confkey"));

  private static final String QUERY =
      """
      SELECT json_build_object('oid', given.id::bigint,
        'types', ARRAY(%s), 'indexes', ARRAY(%s), 'foreignKeys', ARRAY(%s))
      FROM unnest(?::oid[]) given(id)"""
          .formatted(TYPES, INDEXES, FOREIGN_KEYS);

  private final Map<Long, String> ids = new HashMap<>();
  private final Map<String, Structure> byTable = new HashMap<>();

  /** A row of {@link #QUERY}. */
  record Structure(
      long oid, List<TableDetails.ColumnType> types, List<Index> indexes, List<Key> foreignKeys) {}

  /** The first {@code keys} columns order the index, and it includes the others. */
  record Index(String name, boolean unique, int keys, List<String> columns) {
    TableDetails.Index told() {
      return new TableDetails.Index(name, columns.stream().limit(keys).distinct().toList(), unique);
    }
  }

  record Key(String name, List<String> columns, long parent, List<String> parentColumns) {}

  private Structures() {}

  static Structures read(Session session, List<Layout> layouts) throws SQLException {
    Structures all = new Structures();
    layouts.forEach(layout -> all.ids.put(layout.oid(), layout.table().id()));
    for (List<String> row : session.texts(Sql.of(QUERY, Sql.array(all.ids.keySet())))) {
      Structure structure = Json.read(row.get(0), Structure.class);
      all.byTable.put(Objects.requireNonNull(all.ids.get(structure.oid())), structure);
    }
    return all;
  }

  /** What involves a table or a column that is not among these is left out: its name may tell. */
  List<TableDetails> among(List<Table> tables) {
    Map<String, Table> shown = new HashMap<>();
    tables.forEach(table -> shown.put(table.id(), table));
    return tables.stream().map(table -> details(table, shown)).toList();
  }

  private TableDetails details(Table table, Map<String, Table> shown) {
    Structure structure = Objects.requireNonNull(byTable.get(table.id()));
    Set<String> visible = Set.copyOf(table.columnNames());
    List<TableDetails.ForeignKey> keys = new ArrayList<>();
    for (Key key : structure.foreignKeys()) {
      Table parent = shown.get(ids.get(key.parent()));
      if (parent != null
          && visible.containsAll(key.columns())
          && parent.columnNames().containsAll(key.parentColumns())) {
        keys.add(
            new TableDetails.ForeignKey(
                key.name(), key.columns(), parent.id(), key.parentColumns()));
      }
    }
    return new TableDetails(
        table.id(),
        structure.types().stream().filter(type -> visible.contains(type.column())).toList(),
        structure.indexes().stream()
            .filter(index -> visible.containsAll(index.columns()))
            .map(Index::told)
            .toList(),
        keys);
  }

  private static String names(String table, String numbers) {
    return """
        ARRAY(SELECT attname FROM unnest(%s) WITH ORDINALITY u(number, place)
          JOIN pg_attribute ON attrelid = %s AND attnum = number ORDER BY place)"""
        .formatted(numbers, table);
  }
}

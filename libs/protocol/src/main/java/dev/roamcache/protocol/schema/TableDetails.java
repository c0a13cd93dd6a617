package dev.roamcache.protocol.schema;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.roamcache.protocol.codec.Message;
import java.util.List;

/**
 * What a device's planner knows of a table beyond its shape. It names only what the token may see,
 * and a change to it leaves the table's version and its rows as they are.
 *
 * @param types each column's type, in the table's order
 */
@Message
public record TableDetails(
    String table, List<ColumnType> types, List<Index> indexes, List<ForeignKey> foreignKeys) {

  /**
   * A column's base type.
   *
   * @param name as in {@code pg_type}; for an array, its element's
   * @param labels those of an array's element, if that is an enum
   */
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  public record ColumnType(String column, String name, boolean array, List<String> labels) {}

  /** A B-tree index on plain columns, the primary key's among them. */
  public record Index(String name, List<String> columns, boolean unique) {}

  public record ForeignKey(
      String name, List<String> columns, String parent, List<String> parentColumns) {}
}

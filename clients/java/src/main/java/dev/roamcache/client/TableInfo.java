package dev.roamcache.client;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A published table, as far as the token may see it.
 *
 * @param key the columns of its primary key
 * @param indexes the master's plain ones, and the application's own
 */
public record TableInfo(
    String schema,
    String name,
    boolean writable,
    List<Column> columns,
    List<String> key,
    List<Index> indexes,
    List<ForeignKey> foreignKeys) {

  /**
   * A column.
   *
   * @param type its name in {@code pg_type}, such as {@code int4} or {@code _text}
   * @param size a text's length or a numeric's precision; 0 for none
   * @param defaultValue its default as PostgreSQL prints it, if that is a constant
   * @param serial whether the master numbers it
   * @param computed whether it is a generated column
   * @param filledByMaster whether it has a default that only the master can work out, such as
   *     {@code now()}
   */
  public record Column(
      String name,
      String type,
      int size,
      int scale,
      boolean nullable,
      @Nullable String defaultValue,
      boolean serial,
      boolean computed,
      boolean filledByMaster) {}

  /** An index. */
  public record Index(String name, List<String> columns, boolean unique) {}

  /** A foreign key. */
  public record ForeignKey(
      String name,
      List<String> columns,
      String parentSchema,
      String parent,
      List<String> parentColumns) {}
}

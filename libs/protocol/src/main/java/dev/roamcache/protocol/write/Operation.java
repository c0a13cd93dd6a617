package dev.roamcache.protocol.write;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.roamcache.protocol.codec.Message;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.value.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One statement on one table, as data. No SQL text travels from a device to the master. */
@Message
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "is")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Operation.Read.class, name = "read"),
  @JsonSubTypes.Type(value = Operation.Insert.class, name = "insert"),
  @JsonSubTypes.Type(value = Operation.Update.class, name = "update"),
  @JsonSubTypes.Type(value = Operation.Delete.class, name = "delete")
})
public sealed interface Operation {
  String table();

  /** An operation on the rows that a predicate selects. */
  sealed interface Selecting extends Operation {
    Predicate where();
  }

  /** A read inside a transaction. {@code columns} are those it used other than in {@code where}. */
  record Read(String table, Predicate where, List<String> columns) implements Selecting {}

  /**
   * New rows. A column that a row lacks takes its default.
   *
   * @param unless for ON CONFLICT DO NOTHING: what leaves a row out
   */
  record Insert(
      String table,
      List<Row> rows,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Clash unless)
      implements Operation {
    public Insert(String table, List<Row> rows) {
      this(table, rows, null);
    }

    public Insert with(List<Row> others) {
      return new Insert(table, others, unless);
    }
  }

  /** New values for the selected rows. */
  record Update(String table, List<Assignment> set, Predicate where) implements Selecting {}

  /** Removes the selected rows. */
  record Delete(String table, Predicate where) implements Selecting {}
}

package dev.roamcache.core.store;

import dev.roamcache.protocol.codec.Message;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One order of a table's rows: that of its key, under which they are stored, or that of an index.
 * An entry is the tree's number, the columns as {@link KeyBytes}, and for an index the row's key.
 */
public final class Tree {
  /** What a store records of a tree. The key's has no name. */
  @Message
  record Saved(int number, String table, String name, List<String> columns, List<DataType> types) {}

  private final Saved saved;
  private final @Nullable Tree primary;
  private final List<DataType> types;
  private final List<Form> forms;

  Tree(Saved saved, @Nullable Tree primary) {
    this.saved = saved;
    this.primary = primary;
    // A row's place must not change with its enum's labels, nor be shared by two spellings.
    types =
        saved.types().stream()
            .map(type -> primary != null || sortsAsKey(type) ? type : DataType.of(Kind.TEXT))
            .toList();
    forms = types.stream().map(type -> Form.of(Type.of(type))).toList();
  }

  /** Whether a key of this type gives its table's rows that type's order. */
  public static boolean sortsAsKey(DataType type) {
    return type.kind().isOrdered() && type.kind() != Kind.ENUM && type.folding() == null;
  }

  /** The types of some columns, with only what their entries depend on. */
  static List<DataType> types(Table table, List<String> columns, boolean key) {
    return columns.stream()
        .map(name -> table.column(name).type().unsized())
        .map(type -> key && !sortsAsKey(type) ? DataType.of(Kind.OTHER) : type)
        .toList();
  }

  Saved saved() {
    return saved;
  }

  /** Null for the key's own. */
  @Nullable Tree primary() {
    return primary;
  }

  /** How many of the columns, from the first, the entries are truly in the order of. */
  int sorted() {
    int count = 0;
    while (count < types.size() && saved.types().get(count).kind().isOrdered()) {
      count++;
    }
    return count;
  }

  byte[] prefix() {
    return new byte[] {(byte) (saved.number() >> 8), (byte) saved.number()};
  }

  Span whole() {
    return Span.under(prefix());
  }

  /** Where a row stands in this tree. */
  public byte[] place(Row row) {
    return entry(row).bytes();
  }

  Storage.Entry entry(Row row) {
    KeyBytes bytes = new KeyBytes();
    write(row, bytes);
    int at = primary == null ? 0 : bytes.length();
    if (primary != null) {
      primary.write(row, bytes);
    }
    return new Storage.Entry(bytes.toBytes(), at);
  }

  private void write(Row row, KeyBytes bytes) {
    bytes.put(prefix());
    for (int i = 0; i < types.size(); i++) {
      String text = row.find(saved.columns().get(i));
      if (text == null) {
        bytes.put(row.has(saved.columns().get(i)) ? KeyBytes.NULL : KeyBytes.ABSENT);
      } else {
        bytes.value(types.get(i), forms.get(i).stored(text));
      }
    }
  }

  /** The place of a key in the key's own tree; null if no row can have it. */
  byte @Nullable [] place(RowKey key) {
    KeyBytes bytes = new KeyBytes().put(prefix());
    try {
      List<String> parts = key.parts(types.size());
      for (int i = 0; i < types.size(); i++) {
        bytes.value(types.get(i), forms.get(i).stored(parts.get(i)));
      }
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | DateTimeException
        | Failure fromBeforeAMigration) {
      return null;
    }
    return bytes.toBytes();
  }

  RowKey keyOf(Row row) {
    List<String> parts = new ArrayList<>(types.size());
    for (int i = 0; i < types.size(); i++) {
      parts.add(
          saved.types().get(i).normal(Objects.requireNonNull(row.get(saved.columns().get(i)))));
    }
    return RowKey.of(parts);
  }
}

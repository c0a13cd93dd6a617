package dev.roamcache.core.replica;

import dev.roamcache.core.store.Index;
import dev.roamcache.core.store.Store;
import dev.roamcache.core.store.Tree;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which indexes a device keeps: the master's, one for each foreign key, and the
 * application's.
 */
public final class Indexes {
  private static final String SPACE = "index";

  private final Store store;

  /** The application's own by name, each as its table and then its columns. */
  private volatile Map<String, List<String>> own;

  Indexes(Store store) {
    this.store = store;
    Map<String, List<String>> stored = new TreeMap<>();
    store
        .readAll(SPACE)
        .forEach((name, body) -> stored.put(name, Store.decode(body, Codecs.TEXTS)));
    own = stored;
  }

  /** Changes whenever the application's indexes do. */
  public Object version() {
    return own;
  }

  /**
   * Those that a table has trees for. One that starts as its key or a longer one does needs none.
   */
  public List<Index> of(Table table, Holdings holdings) {
    return of(table, holdings, own);
  }

  private static List<Index> of(Table table, Holdings holdings, Map<String, List<String>> own) {
    List<Index> named = new ArrayList<>();
    TableDetails details = holdings.details(table.id());
    if (details != null) {
      details.indexes().forEach(index -> named.add(new Index(index.name(), index.columns())));
      details.foreignKeys().forEach(key -> named.add(new Index(key.name(), key.columns())));
    }
    // Without details, the foreign keys that have an action are still known.
    holdings.references().stream()
        .filter(each -> each.table().equals(table.id()))
        .forEach(each -> named.add(new Index(name(table, each.columns()), each.columns())));
    named.addAll(ownOf(table, own));
    List<String> key =
        table.key().stream()
            .takeWhile(column -> Tree.sortsAsKey(table.column(column).type()))
            .toList();
    List<Index> kept = new ArrayList<>();
    for (Index index : named) {
      List<String> columns =
          index.columns().stream().takeWhile(column -> isIndexable(table, column)).toList();
      if (!starts(key, columns)
          && kept.stream().noneMatch(other -> starts(other.columns(), columns))) {
        kept.add(new Index(index.name(), columns));
      }
    }
    return kept;
  }

  /** The application's own on a table. */
  public List<Index> ownOf(Table table) {
    return ownOf(table, own);
  }

  private static List<Index> ownOf(Table table, Map<String, List<String>> own) {
    return own.entrySet().stream()
        .filter(each -> each.getValue().get(0).equals(table.id()))
        .map(each -> new Index(each.getKey(), each.getValue().subList(1, each.getValue().size())))
        .toList();
  }

  private static boolean starts(List<String> columns, List<String> start) {
    return columns.size() >= start.size() && columns.subList(0, start.size()).equals(start);
  }

  private static boolean isIndexable(Table table, String name) {
    Column column = table.find(name);
    return column != null && column.type().kind().isOrdered();
  }

  private static String name(Table table, List<String> columns) {
    return table.name() + "_" + String.join("_", columns) + "_idx";
  }

  /** Adds one of the application's, and fills it. It needs the store's lock, as does the next. */
  public void create(
      @Nullable String given,
      Table table,
      List<String> columns,
      boolean lenient,
      Holdings holdings) {
    String name = given == null ? name(table, columns) : given;
    for (String column : columns) {
      if (!table.column(column).type().kind().isOrdered()) {
        throw ErrorCode.UNSUPPORTED.because(
            "an index on column "
                + column
                + ", of JSON, an array or another such type, is not supported");
      }
    }
    if (name.isEmpty() || (own.containsKey(name) && !lenient && given != null)) {
      throw ErrorCode.INVALID.because(
          name.isEmpty()
              ? "an index needs a name"
              : "the device already has an index " + name + "; add IF NOT EXISTS");
    }
    if (!own.containsKey(name)) {
      change(name, Stream.concat(Stream.of(table.id()), columns.stream()).toList(), holdings);
    }
  }

  public void drop(String name, boolean lenient, Holdings holdings) {
    if (own.containsKey(name)) {
      change(name, null, holdings);
    } else if (!lenient) {
      throw ErrorCode.INVALID.because(
          "the application has made no index "
              + name
              + "; the master's cannot be dropped on a device");
    }
  }

  private void change(String name, @Nullable List<String> definition, Holdings holdings) {
    Map<String, List<String>> next = new TreeMap<>(own);
    next.compute(name, (same, before) -> definition);
    store.atomically(
        true,
        () ->
            store.indexing(
                holdings::find,
                table -> of(table, holdings, next),
                true,
                () ->
                    store.write(
                        SPACE, name, definition == null ? null : Codecs.TEXTS.bytes(definition))));
    own = next;
  }
}

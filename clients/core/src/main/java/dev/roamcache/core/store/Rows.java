package dev.roamcache.core.store;

import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A store's rows and their indexes. After a rollback a new one is read from the storage. */
final class Rows {
  private static final String SHAPES = "shape";
  private static final String LARGE = "large";
  private static final String SPACE = "store";
  private static final String COUNTS = "counts";

  /** A longer record is kept as a document, so that a batch of records has a bounded size. */
  private static final int LONGEST_RECORD = 3000;

  private static final int FIRST_BATCH = 64;
  private static final int LARGEST_BATCH = 512;
  private static final int ENTRIES_AT_ONCE = 100_000;

  private final Storage storage;
  private final Forest forest;
  private final List<Columns> shapes = new ArrayList<>(List.of(Columns.of(List.of("document"))));
  private final Map<List<String>, Integer> shapeIds = new HashMap<>();
  private final Map<String, Long> counts = new HashMap<>();
  private long bytes;
  private boolean counted;
  private boolean planted;

  Rows(Storage storage) {
    this.storage = storage;
    forest = new Forest(storage);
    storage
        .readAll(SHAPES)
        .values()
        .forEach(body -> remember(Columns.of(Store.decode(body, Codecs.TEXTS))));
    byte[] saved = storage.read(SPACE, COUNTS);
    List<String> numbers = saved == null ? List.of("0") : Store.decode(saved, Codecs.TEXTS);
    bytes = Long.parseLong(numbers.get(0));
    for (int i = 1; i < numbers.size(); i += 2) {
      counts.put(numbers.get(i), Long.valueOf(numbers.get(i + 1)));
    }
  }

  long bytes() {
    return bytes;
  }

  long count(String table) {
    return counts.getOrDefault(table, 0L);
  }

  List<Tree> trees(String table) {
    return forest.of(table);
  }

  @Nullable Row get(String table, RowKey key) {
    List<Tree> trees = forest.of(table);
    byte[] place = trees.isEmpty() ? null : trees.get(0).place(key);
    Records record = place == null ? null : get(place);
    Row row = record == null ? null : record.row();
    // A number can be spelled in ways that no key is.
    return row == null || trees.get(0).keyOf(row).equals(key) ? row : null;
  }

  @Nullable Records get(byte[] key) {
    byte[] stored = storage.get(key);
    Records record = stored == null ? null : new Records(shapes).over(stored);
    return record != null && record.next() ? whole(record) : null;
  }

  private Records whole(Records record) {
    if (!record.isElsewhere()) {
      return record;
    }
    byte[] stored = storage.read(LARGE, String.valueOf(record.text(0)));
    Records large = new Records(shapes).over(stored == null ? Span.NO_BYTES : stored);
    if (!large.next()) {
      throw Seal.damaged();
    }
    return large;
  }

  /**
   * Visits the rows in a range, about {@code wanted} at first, for as long as the visitor goes on.
   */
  boolean read(
      Tree tree,
      Span span,
      boolean descending,
      long wanted,
      java.util.function.Predicate<Records> visitor) {
    Records batch = new Records(shapes);
    Span rest = span;
    int size = (int) Math.min(LARGEST_BATCH, wanted == 0 ? FIRST_BATCH : wanted);
    while (true) {
      batch.over(storage.range(tree.primary() != null, rest, descending, size));
      Records last = batch;
      int count = 0;
      for (; batch.next(); count++) {
        last = whole(batch);
        if (!visitor.test(last)) {
          return false;
        }
      }
      if (count < size) {
        return true;
      }
      rest = rest.past(tree.place(last.row()), descending);
      size = Math.min(LARGEST_BATCH, 4 * size);
    }
  }

  void scan(String table, Consumer<Row> visitor) {
    for (Tree tree : forest.of(table).stream().limit(1).toList()) {
      read(
          tree,
          tree.whole(),
          false,
          0,
          record -> {
            visitor.accept(record.row());
            return true;
          });
    }
  }

  void replace(Table table, @Nullable Row before, @Nullable Row after) {
    String id = table.id();
    if (forest.of(id).isEmpty()) {
      forest.plant(table, Forest.keyOf(table));
      planted = true;
    }
    List<Tree> trees = forest.of(id);
    byte[] key = trees.get(0).place(Objects.requireNonNull(after == null ? before : after));
    forgetIfLarge(key, before);
    storage.put(key, after == null ? null : record(key, after));
    for (Tree index : trees.subList(1, trees.size())) {
      byte[] old = before == null ? null : index.place(before);
      Storage.Entry entry = after == null ? null : index.entry(after);
      if (old != null && (entry == null || !Arrays.equals(old, entry.bytes()))) {
        storage.unlink(old);
      }
      if (entry != null && !Arrays.equals(old, entry.bytes())) {
        storage.link(List.of(entry));
      }
    }
    count(
        id,
        (after == null ? 0 : 1) - (before == null ? 0 : 1),
        (after == null ? 0 : after.size()) - (before == null ? 0 : before.size()));
  }

  private void count(String table, long rows, long size) {
    if (rows != 0) {
      counts.merge(table, rows, (a, b) -> a + b == 0 ? null : a + b);
    }
    bytes += size;
    counted |= rows != 0 || size != 0;
  }

  private byte[] record(byte[] key, Row row) {
    byte[] record = Records.encode(shapeOf(row.columns()), row.values());
    if (record.length <= LONGEST_RECORD) {
      return record;
    }
    storage.write(LARGE, Input.hex(key), record);
    return Records.encode(Records.ELSEWHERE, List.of(Input.hex(key)));
  }

  /** A character takes at most three bytes, and a value's count three more. */
  private void forgetIfLarge(byte[] key, @Nullable Row row) {
    if (row != null && 3 * row.size() + 16 > LONGEST_RECORD) {
      storage.write(LARGE, Input.hex(key), null);
    }
  }

  void clear(String table) {
    List<Tree> trees = forest.of(table);
    scan(
        table,
        row -> {
          count(table, -1, -row.size());
          forgetIfLarge(trees.get(0).place(row), row);
        });
    trees.forEach(forest::fell);
  }

  /** Drops the trees that no longer fit their tables or are no longer wanted. */
  void prune(Function<String, @Nullable Table> tables, Function<Table, List<Index>> wanted) {
    for (String id : forest.tables()) {
      Table table = tables.apply(id);
      List<Tree> trees = forest.of(id);
      if (table == null || !Forest.serves(trees.get(0), table, Forest.keyOf(table))) {
        clear(id);
      } else {
        List<Index> indexes = wanted.apply(table);
        trees.stream()
            .skip(1)
            .filter(tree -> indexes.stream().noneMatch(index -> Forest.serves(tree, table, index)))
            .forEach(forest::fell);
      }
    }
    planted = true;
  }

  /**
   * Builds the indexes that are wanted and missing. A table's first rows are indexed here, in bulk.
   */
  void complete(Function<String, @Nullable Table> tables, Function<Table, List<Index>> wanted) {
    for (String id : planted ? forest.tables() : Set.<String>of()) {
      Table table = tables.apply(id);
      List<Tree> known = forest.of(id);
      if (table != null) {
        fill(
            id,
            wanted.apply(table).stream()
                .filter(
                    index -> known.stream().noneMatch(tree -> Forest.serves(tree, table, index)))
                .map(index -> forest.plant(table, index))
                .toList());
      }
    }
    planted = false;
  }

  private void fill(String table, List<Tree> indexes) {
    List<Storage.Entry> entries = new ArrayList<>();
    Runnable flush =
        () -> {
          entries.sort((a, b) -> Span.compare(a.bytes(), b.bytes()));
          storage.link(entries);
          entries.clear();
        };
    long[] held = {0};
    if (!indexes.isEmpty()) {
      scan(
          table,
          row -> {
            for (Tree index : indexes) {
              Storage.Entry entry = index.entry(row);
              entries.add(entry);
              held[0] += 1 + entry.bytes().length / 64;
            }
            if (held[0] >= ENTRIES_AT_ONCE) {
              held[0] = 0;
              flush.run();
            }
          });
      flush.run();
    }
  }

  /** The last write of a transaction. */
  void finish() {
    if (counted) {
      List<String> numbers = new ArrayList<>(List.of(Long.toString(bytes)));
      counts.forEach((table, count) -> numbers.addAll(List.of(table, count.toString())));
      storage.write(SPACE, COUNTS, Codecs.TEXTS.bytes(numbers));
      counted = false;
    }
  }

  /** Fails unless every tree has each row of its table once, and in its place. */
  void verify() {
    long[] totals = {0, 0};
    for (String table : forest.tables()) {
      for (Tree tree : forest.of(table)) {
        Span[] rest = {tree.whole()};
        long[] rows = {0};
        read(
            tree,
            tree.whole(),
            false,
            0,
            record -> {
              byte[] place = tree.place(record.row());
              rest[0] = rest[0].past(place, false);
              rows[0] += tree.primary() != null || storage.get(place) != null ? 1 : 0;
              return true;
            });
        if (rows[0] != count(table)) {
          throw Seal.damaged();
        }
        totals[tree.primary() == null ? 0 : 1] += rows[0];
      }
    }
    if (totals[0] != storage.count(false) || totals[1] != storage.count(true)) {
      throw Seal.damaged();
    }
  }

  private int shapeOf(Columns columns) {
    Integer known = shapeIds.get(columns.names());
    if (known != null) {
      return known;
    }
    storage.write(SHAPES, Store.ordered(shapes.size()), Codecs.TEXTS.bytes(columns.names()));
    return remember(columns);
  }

  private int remember(Columns columns) {
    shapeIds.put(columns.names(), shapes.size());
    shapes.add(columns);
    return shapes.size() - 1;
  }
}

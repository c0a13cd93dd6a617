package dev.roamcache.core.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.core.host.Guarded;
import dev.roamcache.protocol.codec.Codec;
import dev.roamcache.protocol.codec.Codecs;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.sql.run.Site;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A device's rows and documents, and the owner of the lock that covers them. The same lock covers
 * what mirrors them in memory, so that a read sees one state. See {@link Storage} for what each
 * method does.
 */
public final class Store implements AutoCloseable {
  @GuardedBy("this")
  private final Storage storage;

  @GuardedBy("this")
  private Rows rows;

  /** Takes over a storage, and closes it if what it holds is damaged. */
  public Store(Storage storage) {
    this.storage = storage;
    try {
      boolean small = storage.verifyIfSmall();
      rows = new Rows(storage);
      storage.upgrade(this);
      if (small) {
        rows.verify();
      }
    } catch (RuntimeException e) {
      storage.close();
      throw e;
    }
  }

  /** Does work while nobody else uses the store or a mirror of it. */
  public synchronized void exclusively(Runnable work) {
    work.run();
  }

  /** As {@link #exclusively}, for work with a result. */
  public synchronized <T> T exclusivelyGet(Supplier<T> work) {
    return work.get();
  }

  /** Makes state in memory usable only {@link #exclusively}. */
  public <S> Guarded<S> mirror(S state) {
    return new Guarded<>(
        state,
        () -> {
          if (!Thread.holdsLock(this)) {
            throw new IllegalStateException("a mirror of the store was used without its lock");
          }
        });
  }

  public synchronized @Nullable Row get(String table, RowKey key) {
    return rows.get(table, key);
  }

  /**
   * Stores a row in place of {@code before}, which is what {@link #get} gives now. Null is no row.
   */
  public synchronized void replace(Table table, @Nullable Row before, @Nullable Row after) {
    rows.replace(table, before, after);
  }

  /** Visits a table's rows in the order of their keys. The visitor must not change the store. */
  public synchronized void scan(String table, BiConsumer<RowKey, Row> visitor) {
    List<Tree> trees = rows.trees(table);
    rows.scan(table, row -> visitor.accept(trees.get(0).keyOf(row), row));
  }

  /**
   * Visits the rows that a predicate selects, and perhaps others, through the index that suits it.
   */
  public synchronized void scan(Table table, Predicate where, BiConsumer<RowKey, Row> visitor) {
    Access access = access(table, where, List.of(), List.of());
    for (Access.Range range : access.ranges(null)) {
      read(
          access,
          range,
          0,
          record -> {
            Row row = record.row();
            visitor.accept(table.keyOf(row), row);
            return true;
          });
    }
  }

  public synchronized Access access(
      Table table, Predicate where, List<Site.Lookup> lookups, List<Site.Sorted> order) {
    List<Tree> trees = rows.trees(table.id());
    return Access.best(
        trees.isEmpty() ? List.of(Forest.bare(table)) : trees, table, where, lookups, order);
  }

  /**
   * Visits the rows in one range, about {@code wanted} at first, and says whether the visitor went
   * on.
   */
  public synchronized boolean read(
      Access access,
      Access.Range range,
      long wanted,
      java.util.function.Predicate<Records> visitor) {
    if (!range.single()) {
      return rows.read(access.tree(), range.span(), access.descending(), wanted, visitor);
    }
    Records record = rows.get(range.span().from());
    return record == null || visitor.test(record);
  }

  /**
   * Does work on rows that leaves each table with the indexes that are wanted.
   *
   * @param changed whether the tables or the wanted indexes may be others than before
   */
  public synchronized void indexing(
      Function<String, @Nullable Table> tables,
      Function<Table, List<Index>> wanted,
      boolean changed,
      Runnable work) {
    if (changed) {
      rows.prune(tables, wanted);
    }
    work.run();
    rows.complete(tables, wanted);
  }

  public synchronized void clear(String table) {
    rows.clear(table);
  }

  public synchronized long count(String table) {
    return rows.count(table);
  }

  /** The sum of {@link Row#size()} over all rows. */
  public synchronized long rowBytes() {
    return rows.bytes();
  }

  public synchronized byte @Nullable [] read(String space, String name) {
    return storage.read(space, name);
  }

  public synchronized Map<String, byte[]> readAll(String space) {
    return storage.readAll(space);
  }

  public synchronized void write(String space, String name, byte @Nullable [] body) {
    storage.write(space, name, body);
  }

  public synchronized void atomically(boolean durable, Runnable work) {
    Rows changing = rows;
    try {
      storage.atomically(
          durable,
          () -> {
            work.run();
            changing.finish();
          });
    } catch (RuntimeException | Error e) {
      rows = new Rows(storage);
      throw e;
    }
  }

  /** Removes everything for good, and closes. */
  public synchronized void eraseAndClose() {
    try (Storage closing = storage) {
      closing.erase();
    }
  }

  @Override
  public synchronized void close() {
    storage.close();
  }

  public <T> @Nullable T load(String space, String name, Codec<T> codec) {
    byte[] body = read(space, name);
    return body == null ? null : decode(body, codec);
  }

  public <T> List<T> loadAll(String space, Codec<T> codec) {
    return readAll(space).values().stream().map(body -> decode(body, codec)).toList();
  }

  public <T> void save(String space, String name, Codec<T> codec, T document) {
    write(space, name, codec.bytes(document));
  }

  /** Whether a document exists whose only meaning is that it does. */
  public boolean isFlagged(String space, String name) {
    return read(space, name) != null;
  }

  public void flag(String space, String name, boolean set) {
    write(space, name, set ? Codecs.FLAG.bytes(true) : null);
  }

  /** A name that sorts as the number does. */
  public static String ordered(long number) {
    String digits = Long.toString(number);
    return "0".repeat(19 - digits.length()) + digits;
  }

  public static <T> T decode(byte[] body, Codec<T> codec) {
    try {
      return codec.parse(body);
    } catch (Failure e) {
      throw ErrorCode.STORAGE.because("the store is damaged: " + e.getMessage(), e);
    }
  }
}

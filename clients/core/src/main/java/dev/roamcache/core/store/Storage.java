package dev.roamcache.core.store;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link Store} keeps its bytes: records and index entries in the order of their keys, and
 * documents. It has no lock of its own.
 */
public interface Storage extends AutoCloseable {
  /** An entry of an index, whose bytes from {@code at} on are the key of a record. */
  record Entry(byte[] bytes, int at) {}

  byte @Nullable [] get(byte[] key);

  /** Stores a record; null removes it. */
  void put(byte[] key, byte @Nullable [] record);

  void link(List<Entry> entries);

  void unlink(byte[] entry);

  /**
   * The first records in a range, end to end.
   *
   * @param linked whether the range is one of index entries, and not of the records' own keys
   */
  byte[] range(boolean linked, Span span, boolean descending, int most);

  void remove(boolean linked, Span span);

  /**
   * Whether it is small enough to check whole as it opens. If so, it has checked its own structure.
   */
  boolean verifyIfSmall();

  /** How many records or entries there are. */
  long count(boolean linked);

  /** Brings what an earlier release stored to the present format. */
  void upgrade(Store store);

  byte @Nullable [] read(String space, String name);

  /** A space's documents, in the order of their names. */
  Map<String, byte[]> readAll(String space);

  /** Writes a document; null erases it. */
  void write(String space, String name, byte @Nullable [] body);

  /**
   * Makes all of the writes in {@code work}, or none if it throws. Every write belongs in such a
   * call; they do not nest.
   *
   * @param durable whether they must survive a power cut. Others survive a crash of the process,
   *     and can be fetched again
   */
  void atomically(boolean durable, Runnable work);

  /**
   * Removes every row and document for good, and leaves no trace of them. Only {@link #close} may
   * follow.
   */
  void erase();

  @Override
  void close();
}

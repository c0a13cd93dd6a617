package dev.roamcache.core.store;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store that ends with the process. */
public final class MemoryStorage implements Storage {
  private final NavigableMap<byte[], byte[]> records = new TreeMap<>(Span::compare);

  /** For each entry of an index, the key of its record. */
  private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Span::compare);

  private final Map<String, Map<String, byte[]>> spaces = new HashMap<>();
  private Deque<Runnable> undo = new ArrayDeque<>(0);

  @Override
  public byte @Nullable [] get(byte[] key) {
    return records.get(key);
  }

  @Override
  public void put(byte[] key, byte @Nullable [] record) {
    set(records, key, record);
  }

  @Override
  public void link(List<Entry> added) {
    added.forEach(
        entry ->
            set(
                entries,
                entry.bytes(),
                Arrays.copyOfRange(entry.bytes(), entry.at(), entry.bytes().length)));
  }

  @Override
  public void unlink(byte[] entry) {
    set(entries, entry, null);
  }

  @Override
  public byte[] range(boolean linked, Span span, boolean descending, int most) {
    NavigableMap<byte[], byte[]> part = part(linked, span);
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Iterator<byte[]> found = (descending ? part.descendingMap() : part).values().iterator();
    for (int count = 0; count < most && found.hasNext(); count++) {
      byte[] record = linked ? Objects.requireNonNull(records.get(found.next())) : found.next();
      joined.write(record, 0, record.length);
    }
    return joined.toByteArray();
  }

  @Override
  public void remove(boolean linked, Span span) {
    List.copyOf(part(linked, span).keySet())
        .forEach(key -> set(linked ? entries : records, key, null));
  }

  private NavigableMap<byte[], byte[]> part(boolean linked, Span span) {
    return (linked ? entries : records)
        .subMap(span.from(), true, span.isEmpty() ? span.from() : span.to(), false);
  }

  @Override
  public boolean verifyIfSmall() {
    return false;
  }

  @Override
  public long count(boolean linked) {
    return (linked ? entries : records).size();
  }

  @Override
  public void upgrade(Store store) {
    // It starts empty.
  }

  @Override
  public byte @Nullable [] read(String space, String name) {
    return spaces.getOrDefault(space, Map.of()).get(name);
  }

  @Override
  public Map<String, byte[]> readAll(String space) {
    return new TreeMap<>(spaces.getOrDefault(space, Map.of()));
  }

  @Override
  public void write(String space, String name, byte @Nullable [] body) {
    set(spaces.computeIfAbsent(space, key -> new HashMap<>()), name, body);
  }

  @Override
  public void atomically(boolean durable, Runnable work) {

    try {
      work.run();
    } catch (RuntimeException | Error e) {
      undo.forEach(Runnable::run);

      throw e;
    } finally {
      undo = new ArrayDeque<>(0);
    }
  }

  @Override
  public void close() {
    erase();
  }

  @Override
  public void erase() {
    records.clear();
    entries.clear();
    spaces.clear();
  }

  private <K, V> void set(Map<K, V> map, K key, @Nullable V value) {
    V before = value == null ? map.remove(key) : map.put(key, value);
    undo.push(() -> map.compute(key, (same, current) -> before));
  }
}

package dev.roamcache.core.store;

import java.util.Arrays;

/** The byte strings from {@code from} up to but not including {@code to}. */
public record Span(byte[] from, byte[] to) {
  static final byte[] NO_BYTES = {};

  /** No key has this byte where a value has ended. */
  private static final byte[] PAST = {(byte) 0xff};

  /** All keys that start with these values. */
  static Span under(byte[] prefix) {
    return new Span(prefix, join(prefix, PAST));
  }

  static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /** Unsigned, as SQLite compares. */
  public static int compare(byte[] a, byte[] b) {
    for (int i = 0; i < a.length && i < b.length; i++) {
      if (a[i] != b[i]) {
        return (a[i] & 0xff) - (b[i] & 0xff);
      }
    }
    return a.length - b.length;
  }

  boolean isEmpty() {
    return compare(from, to) >= 0;
  }

  Span after(byte[] prefix) {
    return new Span(join(prefix, from), join(prefix, to));
  }

  /** What is left once a key has been read. */
  Span past(byte[] key, boolean descending) {
    if (compare(key, from) < 0 || compare(key, to) >= 0) {
      throw Seal.damaged();
    }
    return descending ? new Span(from, key) : new Span(Arrays.copyOf(key, key.length + 1), to);
  }
}

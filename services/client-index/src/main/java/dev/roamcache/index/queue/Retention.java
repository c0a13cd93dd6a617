package dev.roamcache.index.queue;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides when another part is opened, and when the oldest is emptied. */
record Retention(Duration age, long size) {
  /** Fewer than there are parts, so that one is mostly free. */
  private static final int SHARES = 12;

  /** One thing to do to a part. */
  sealed interface Step {}

  /** New entries are to go to this empty part. */
  record Open(Part part) implements Step {}

  /** This closed part's entries expire. */
  record Empty(Part part) implements Step {}

  /** The next step for parts in the order of the log, or null if they are as they should be. */
  @Nullable Step next(List<Part> parts) {
    List<Part> used = parts.stream().filter(part -> !part.isEmpty()).toList();
    if (used.isEmpty()) {
      return null;
    }
    Part oldest = used.get(0);
    if (oldest.newest().compareTo(age) > 0 || used.stream().mapToLong(Part::bytes).sum() > size) {
      return removing(oldest, parts);
    }
    Part last = used.get(used.size() - 1);
    boolean full =
        last.bytes() >= size / SHARES || last.oldest().compareTo(age.dividedBy(SHARES)) >= 0;
    return last.open() && full ? opening(parts) : null;
  }

  /** The next step towards emptying every part that has an entry up to this number. */
  static @Nullable Step nextThrough(long seq, List<Part> parts) {
    return parts.stream()
        .filter(part -> !part.isEmpty() && part.lastSeq() - part.entries() < seq)
        .findFirst()
        .map(part -> removing(part, parts))
        .orElse(null);
  }

  private static @Nullable Step removing(Part part, List<Part> parts) {
    return part.open() ? opening(parts) : new Empty(part);
  }

  private static @Nullable Step opening(List<Part> parts) {
    return parts.stream().filter(Part::isEmpty).findFirst().map(Open::new).orElse(null);
  }
}

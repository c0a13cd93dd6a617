package dev.roamcache.sql.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows in memory, filed under the values that a join matches. */
final class HashedRows {
  private final Map<Object, List<@Nullable Object[]>> byKey = new HashMap<>();
  private final List<@Nullable Object[]> all = new ArrayList<>();
  private final List<@Nullable Object[]> keyless = new ArrayList<>(0);
  private final Slots slots;
  private final Frame frame;
  private final Frame.Account account;

  HashedRows(Slots slots, Frame frame) {
    this.slots = slots;
    this.frame = frame;
    account = frame.account();
  }

  /** Takes the current row. */
  boolean add(Keys keys) {
    @Nullable Object[] row = slots.save(frame);
    boolean filed = !keys.values().isEmpty();
    account.hold(Weights.of(row) + (filed ? 2 * Weights.ENTRY : 0));
    if (filed) {
      Object key = keys.matching(frame);
      (key == null ? keyless : byKey.computeIfAbsent(key, same -> new ArrayList<>(1))).add(row);
    }
    return all.add(row);
  }

  List<@Nullable Object[]> all() {
    return all;
  }

  /** Those that have a NULL among their keys. */
  List<@Nullable Object[]> keyless() {
    return keyless;
  }

  /** Those whose keys equal these expressions now. With no expressions, all. */
  List<@Nullable Object[]> matching(Keys probes) {
    if (probes.values().isEmpty() || all.isEmpty()) {
      return all;
    }
    Object key = probes.matching(frame);
    return key == null ? List.of() : byKey.getOrDefault(key, List.of());
  }

  boolean give(List<@Nullable Object[]> rows, Step.Reader reader) {
    for (@Nullable Object[] row : rows) {
      slots.restore(frame, row);
      frame.work(1);
      if (!reader.take()) {
        return false;
      }
    }
    return true;
  }

  void release() {
    account.close();
  }
}

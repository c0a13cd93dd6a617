package dev.roamcache.sql.run;

import dev.roamcache.sql.tree.Expr;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some slots, whose values an operator puts away and brings back. */
public final class Slots {
  private final int[] ids;

  public Slots(BitSet set) {
    ids = set.stream().toArray();
  }

  public Slots(List<Expr.Slot> slots) {
    ids = slots.stream().mapToInt(Expr.Slot::id).toArray();
  }

  int count() {
    return ids.length;
  }

  public @Nullable Object[] save(Frame frame) {
    @Nullable Object[] values = new Object[ids.length];
    for (int i = 0; i < ids.length; i++) {
      values[i] = frame.slots[ids[i]];
    }
    return values;
  }

  public void restore(Frame frame, @Nullable Object[] values) {
    for (int i = 0; i < ids.length; i++) {
      frame.slots[ids[i]] = values[i];
    }
  }

  void clear(Frame frame) {
    for (int id : ids) {
      frame.slots[id] = null;
    }
  }
}

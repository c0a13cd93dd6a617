package dev.roamcache.sql.run;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows of a step that is run again and again, for as long as what it reads from outside
 * stays the same, and gives those that match.
 */
public final class HashStep extends Step {
  private record Kept(@Nullable Object[] outside, HashedRows rows) {}

  private final Step input;
  private final Slots slots;
  private final Slots outside;
  private final Match match;
  private final int cell;

  public HashStep(Step input, Slots slots, Slots outside, Match match, int cell) {
    super(match.isEmpty() ? "Keep" : "Hash", input);
    this.input = input;
    this.slots = slots;
    this.outside = outside;
    this.match = match;
    this.cell = cell;
  }

  Match match() {
    return match;
  }

  Slots slots() {
    return slots;
  }

  HashedRows rows(Frame frame) {
    Kept kept = (Kept) frame.cells[cell];
    @Nullable Object[] now = outside.save(frame);
    if (kept != null && Arrays.equals(kept.outside(), now)) {
      return kept.rows();
    }
    if (kept != null) {
      kept.rows().release();
    }
    HashedRows rows = new HashedRows(slots, frame);
    input.run(frame, () -> rows.add(match.own()));
    frame.cells[cell] = new Kept(now, rows);
    return rows;
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    HashedRows rows = rows(frame);
    return rows.give(rows.matching(match.wanted()), reader);
  }
}

package dev.roamcache.sql.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator of a plan: an iterator that calls its reader for each row, which it has put in the
 * frame's slots. A reader can stop it, so no step makes rows that nobody wants.
 */
public abstract class Step {
  /** Takes the current row, and says whether it wants another. */
  @FunctionalInterface
  public interface Reader {
    boolean take();
  }

  private final @Nullable String label;
  private final List<Step> inputs;

  /** A step with no label is left out of EXPLAIN. */
  Step(@Nullable String label, Step... inputs) {
    this.label = label;
    this.inputs = List.of(inputs);
  }

  /** False if the reader stopped it. */
  public abstract boolean run(Frame frame, Reader reader);

  @Nullable String label(Frame frame) {
    return label;
  }

  public void explain(Frame frame, String indent, List<String> lines) {
    String own = label(frame);
    if (own != null) {
      lines.add(indent + own);
    }
    inputs.forEach(input -> input.explain(frame, own == null ? indent : indent + "  ", lines));
  }
}

package dev.roamcache.sql.run;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table. On the inside of a loop it looks rows up through an index, and turns into the
 * build side of a hash join once that is cheaper, or if there is no index.
 */
public final class ScanStep extends Step {
  /** A look-up in the store costs about as much as reading this many rows in a row. */
  private static final int ROWS_PER_LOOKUP = 16;

  private static final int LEAST_LOOKUPS = 64;

  private final Site site;
  private final List<Evaluator> lookups;
  private final Match match;
  private final Slots slots;
  private final @Nullable Demand demand;

  public ScanStep(Site site, List<Evaluator> lookups, Match match, @Nullable Demand demand) {
    super(null);
    this.site = site;
    this.lookups = lookups;
    this.match = match;
    this.demand = demand;
    slots = new Slots(site.filled().stream().map(Site.Filled::slot).toList());
  }

  @Override
  String label(Frame frame) {
    Site.Source source = site.progress(frame).source;
    return source.method() + (match.isEmpty() || source.narrows() ? "" : ", hashed");
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    Object[] values = new Object[lookups.size()];
    for (int i = 0; i < values.length; i++) {
      Object value = lookups.get(i).value(frame);
      if (value == null) {
        return true;
      }
      values[i] = value;
    }
    Site.Progress progress = site.progress(frame);
    progress.note(site.lookups(), values);
    if (progress.hashed == null && isWorthHashing(progress, frame)) {
      HashedRows rows = new HashedRows(slots, frame);
      progress.source.scan(null, 0, frame, () -> rows.add(match.own()));
      progress.hashed = rows;
    }
    if (progress.hashed != null) {
      return progress.hashed.give(progress.hashed.matching(match.wanted()), reader);
    }
    long wanted = 0;
    if (demand != null) {
      Demand.Terms terms = demand.terms(frame);
      terms.ordered = progress.source.ordered();
      boolean stopsEarly = demand.order().isEmpty() || terms.ordered > 0;
      wanted =
          stopsEarly
              ? Math.min(terms.rows, Integer.MAX_VALUE)
                  + (terms.ordered < demand.order().size() ? 1 : 0)
              : 0;
    }
    return progress.source.scan(values, wanted, frame, reader);
  }

  private boolean isWorthHashing(Site.Progress progress, Frame frame) {
    if (++progress.runs < 3) {
      return false;
    }
    long rows = site.relation().rows();
    boolean fits = rows * (3 * Weights.ENTRY + 64L * slots.count()) < frame.room() / 4;
    if (!progress.source.narrows()) {
      return !match.isEmpty() || (fits && progress.source.ordered() == 0);
    }
    return !match.isEmpty()
        && fits
        && demand == null
        && progress.runs > LEAST_LOOKUPS + rows / ROWS_PER_LOOKUP;
  }
}

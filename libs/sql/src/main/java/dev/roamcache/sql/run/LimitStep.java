package dev.roamcache.sql.run;

import dev.roamcache.protocol.error.ErrorCode;
import org.jspecify.annotations.Nullable;

/** OFFSET and LIMIT. */
public final class LimitStep extends Step {
  private final Step input;
  private final Evaluator offset;
  private final Evaluator count;
  private final Ordering ties;
  private final Demand demand;

  public LimitStep(Step input, Evaluator offset, Evaluator count, Ordering ties, Demand demand) {
    super("Limit", input);
    this.input = input;
    this.offset = offset;
    this.count = count;
    this.ties = ties;
    this.demand = demand;
  }

  private static long number(Evaluator evaluator, Frame frame, long absent) {
    Long value = (Long) evaluator.value(frame);
    if (value != null && value < 0) {
      throw ErrorCode.INVALID.because("LIMIT and OFFSET take a number that is not negative");
    }
    return value == null ? absent : value;
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    long skipped = number(offset, frame, 0);
    long wanted = number(count, frame, Long.MAX_VALUE);
    if (wanted == 0) {
      return true;
    }
    long end = wanted > Long.MAX_VALUE - skipped ? Long.MAX_VALUE : skipped + wanted;
    demand.terms(frame).rows = ties.size() > 0 ? Long.MAX_VALUE : end;
    Cut cut = new Cut(frame, reader, skipped, end);
    input.run(frame, cut);
    return cut.goesOn;
  }

  private final class Cut implements Reader {
    private final Frame frame;
    private final Reader reader;
    private final long skipped;
    private final long end;
    private long seen;
    private @Nullable Object[] last = {};
    private boolean goesOn = true;

    Cut(Frame frame, Reader reader, long skipped, long end) {
      this.frame = frame;
      this.reader = reader;
      this.skipped = skipped;
      this.end = end;
    }

    @Override
    public boolean take() {
      if (++seen <= skipped) {
        return true;
      }
      if (seen == end) {
        last = ties.of(frame);
      } else if (seen > end && ties.compare(last, ties.of(frame)) != 0) {
        return false;
      }
      goesOn = reader.take();
      return goesOn && (seen < end || ties.size() > 0);
    }
  }
}

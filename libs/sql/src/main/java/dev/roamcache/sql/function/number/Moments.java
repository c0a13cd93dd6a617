package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.type.Base;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The mean and spread of floats, by the method of Youngs and Cramer. The order of the operations
 * decides the last digits, so it is PostgreSQL's.
 */
final class Moments implements Body.Accumulator {
  private final Function<Moments, @Nullable Object> answer;
  double count;
  double sum;

  /** The sum of the squared distances from the mean. */
  double squares;

  Moments(Function<Moments, @Nullable Object> answer) {
    this.answer = answer;
  }

  @Override
  public void add(Arguments arguments) {
    double value = arguments.real(0);
    boolean finite = Double.isFinite(sum) && Double.isFinite(value);
    count++;
    sum += value;
    if (!finite) {
      squares = Double.NaN;
    } else if (count > 1) {
      double distance = value * count - sum;
      squares += distance * distance / (count * (count - 1));
      if (Double.isInfinite(sum) || Double.isInfinite(squares)) {
        throw Faults.outOfRange(Base.FLOAT8);
      }
    }
  }

  @Override
  public @Nullable Object result() {
    return count == 0 ? null : answer.apply(this);
  }
}

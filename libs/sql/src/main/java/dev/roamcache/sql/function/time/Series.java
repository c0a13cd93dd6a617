package dev.roamcache.sql.function.time;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Interval;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code generate_series}: values from a start to a stop, each made from the one before. */
final class Series implements Iterator<Object> {
  private final Arguments call;
  private final Object stop;
  private final int direction;
  private final Function<Object, @Nullable Object> step;
  private @Nullable Object next;

  private Series(Arguments call, int direction, Function<Object, @Nullable Object> step) {
    if (direction == 0) {
      throw ErrorCode.INVALID.because("the step of a series cannot be zero");
    }
    this.call = call;
    this.direction = direction;
    this.step = step;
    next = call.value(0);
    stop = call.value(1);
  }

  static Series ofIntegers(Arguments call) {
    long step = call.count() > 2 ? call.whole(2) : 1;
    return new Series(
        call,
        Long.signum(step),
        value -> {
          long sum = (Long) value + step;
          boolean wrapped = sum < (Long) value != step < 0;
          return wrapped ? null : sum;
        });
  }

  static Series ofDecimals(Arguments call) {
    for (int i = 0; i < call.count(); i++) {
      if (call.value(i) instanceof Double) {
        throw ErrorCode.INVALID.because("the start, stop and step of a series must be finite");
      }
    }
    BigDecimal step = call.count() > 2 ? (BigDecimal) call.value(2) : BigDecimal.ONE;
    return new Series(call, step.signum(), value -> step.add((BigDecimal) value));
  }

  static Series ofTimestamps(Arguments call) {
    Zone zone = call.count() > 3 ? call.remembered(call.text(3), Zone::named) : Zone.UTC;
    Interval step = (Interval) call.value(2);
    if (!step.isFinite()) {
      throw ErrorCode.INVALID.because("the step of a series must be finite");
    }
    return new Series(call, step.signum(), value -> Timestamps.plus((Long) value, step, zone));
  }

  @Override
  public boolean hasNext() {
    return next != null && call.form(0).compare(next, stop) * direction <= 0;
  }

  @Override
  public Object next() {
    Object value = next;
    if (value == null || !hasNext()) {
      throw new NoSuchElementException();
    }
    call.context().work(1);
    next = step.apply(value);
    return value;
  }
}

package dev.roamcache.sql.function.number;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** {@code width_bucket}: which of some equal parts of a range holds a value. */
final class Buckets {
  private Buckets() {}

  static long find(Arguments call) {
    Form form = call.form(0);
    long count = call.whole(3);
    if (count <= 0) {
      throw ErrorCode.INVALID.because("the count of buckets must be greater than zero");
    }
    if (call.value(0) instanceof Double value && value.isNaN()) {
      throw ErrorCode.INVALID.because("NaN is in no bucket");
    }
    int direction = form.compare(call.value(2), call.value(1));
    if (direction == 0 || !isFinite(call.value(1)) || !isFinite(call.value(2))) {
      throw ErrorCode.INVALID.because("the bounds of the buckets must be finite and differ");
    }
    if (form.compare(call.value(0), call.value(1)) * direction < 0) {
      return 0;
    }
    if (form.compare(call.value(0), call.value(2)) * direction >= 0) {
      return Coercions.inRange(Base.INT4, count + 1);
    }
    if (call.value(0) instanceof BigDecimal value) {
      BigDecimal from = (BigDecimal) call.value(1);
      BigDecimal width = ((BigDecimal) call.value(2)).subtract(from);
      BigDecimal offset = value.subtract(from).multiply(BigDecimal.valueOf(count));
      return offset.divide(width, 0, RoundingMode.DOWN).longValue() + 1;
    }
    double factor = Double.isInfinite(call.real(2) - call.real(1)) ? 0.5 : 1;
    double from = call.real(1) * factor;
    double share = (call.real(0) * factor - from) / (call.real(2) * factor - from);
    return Math.min(count, (long) (count * share) + 1);
  }

  private static boolean isFinite(Object value) {
    return !(value instanceof Double real) || Double.isFinite(real);
  }
}

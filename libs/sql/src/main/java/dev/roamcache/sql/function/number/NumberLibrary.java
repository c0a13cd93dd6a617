package dev.roamcache.sql.function.number;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions and aggregates of numbers beyond {@link NumberOperators}. */
public final class NumberLibrary {
  /** The greatest number whose factorial fits in a {@code numeric}. */
  private static final int MOST_FACTORIAL = 32_177;

  private NumberLibrary() {}

  public static void addTo(Library library) {
    for (Base type : List.of(Base.INT2, Base.INT4, Base.INT8)) {
      addIntegers(library, type);
    }
    addDecimals(library);
    addDecimalPowers(library);
    FloatFunctions.addTo(library);
    Statistics.addTo(library);
    OrderedSets.addTo(library);
    library.strict("width_bucket(float8, float8, float8, int4) int4", Buckets::find);
    library.strict("width_bucket(numeric, numeric, numeric, int4) int4", Buckets::find);
    library.random("random() float8", call -> ThreadLocalRandom.current().nextDouble());
    library.random("gen_random_uuid() uuid", call -> UUID.randomUUID().toString());
    for (String name : List.of("bool_and", "every")) {
      library.aggregate(name + "(bool) bool", () -> new Fold((a, b) -> (Boolean) a && (Boolean) b));
    }
    library.aggregate("bool_or(bool) bool", () -> new Fold((a, b) -> (Boolean) a || (Boolean) b));
  }

  private static void addIntegers(Library library, Base type) {
    addBitwise(library, type, "&", "bit_and", (a, b) -> (Long) a & (Long) b);
    addBitwise(library, type, "|", "bit_or", (a, b) -> (Long) a | (Long) b);
    addBitwise(library, type, "#", "bit_xor", (a, b) -> (Long) a ^ (Long) b);
    library.strict(NumberOperators.unary("~", type), call -> ~call.whole(0));
    String shift = "(" + type.name() + ", int4) " + type.name();
    library.strict("<<" + shift, call -> Integers.shift(type, call.whole(0), call.whole(1), true));
    library.strict(">>" + shift, call -> Integers.shift(type, call.whole(0), call.whole(1), false));
    library.strict(
        NumberOperators.binary("mod", type),
        call -> Integers.apply('%', type, call.whole(0), call.whole(1)));
    if (type != Base.INT2) {
      library.strict(
          NumberOperators.binary("gcd", type),
          call -> Integers.gcd(type, call.whole(0), call.whole(1)));
      library.strict(
          NumberOperators.binary("lcm", type),
          call -> Integers.lcm(type, call.whole(0), call.whole(1)));
    }
  }

  private static void addBitwise(
      Library library, Base type, String symbol, String aggregate, BinaryOperator<Object> combine) {
    library.strict(
        NumberOperators.binary(symbol, type), call -> combine.apply(call.value(0), call.value(1)));
    library.aggregate(NumberOperators.unary(aggregate, type), () -> new Fold(combine));
  }

  private static void addDecimals(Library library) {
    library.strict("ceil(numeric) numeric", rounding(RoundingMode.CEILING));
    library.strict("ceiling(numeric) numeric", rounding(RoundingMode.CEILING));
    library.strict("floor(numeric) numeric", rounding(RoundingMode.FLOOR));
    library.strict("trunc(numeric) numeric", rounding(RoundingMode.DOWN));
    library.strict("trunc(numeric, int4) numeric", rounding(RoundingMode.DOWN));
    library.strict(
        "sign(numeric) numeric",
        call -> Decimals.ofOutline(Math.signum(Decimals.outline(call.value(0)))));
    library.strict(
        "mod(numeric, numeric) numeric", call -> Decimals.apply('%', call.value(0), call.value(1)));
    library.strict("div(numeric, numeric) numeric", call -> quotient(call.value(0), call.value(1)));
    library.strict("gcd(numeric, numeric) numeric", call -> common(call, false));
    library.strict("lcm(numeric, numeric) numeric", call -> common(call, true));
    library.strict(
        "scale(numeric) int4",
        call -> call.value(0) instanceof BigDecimal exact ? (Object) (long) exact.scale() : null);
    library.strict(
        "min_scale(numeric) int4",
        call ->
            call.value(0) instanceof BigDecimal exact
                ? (Object) (long) trimmed(exact).scale()
                : null);
    library.strict(
        "trim_scale(numeric) numeric",
        call -> call.value(0) instanceof BigDecimal exact ? trimmed(exact) : call.value(0));
    library.strict("factorial(int8) numeric", NumberLibrary::factorial);
  }

  private static void addDecimalPowers(Library library) {
    library.strict("sqrt(numeric) numeric", call -> DecimalPowers.sqrt(call.value(0)));
    library.strict(
        "exp(numeric) numeric", call -> DecimalPowers.exp(call.value(0), call.context()));
    library.strict("ln(numeric) numeric", call -> DecimalPowers.ln(call.value(0), call.context()));
    for (String name : List.of("log", "log10")) {
      library.strict(
          name + "(numeric) numeric",
          call -> DecimalPowers.log(BigDecimal.TEN, call.value(0), call.context()));
    }
    library.strict(
        "log(numeric, numeric) numeric",
        call -> DecimalPowers.log(call.value(0), call.value(1), call.context()));
    for (String name : List.of("^", "power", "pow")) {
      library.strict(
          name + "(numeric, numeric) numeric",
          call -> DecimalPowers.power(call.value(0), call.value(1), call.context()));
    }
  }

  private static Body.Scalar rounding(RoundingMode mode) {
    return call -> Decimals.round(call.value(0), call.count() > 1 ? call.whole(1) : 0, mode);
  }

  private static Object quotient(Object left, Object right) {
    return left instanceof BigDecimal a && right instanceof BigDecimal b
        ? Decimals.checked(Decimals.divide(a, b, 0, RoundingMode.DOWN))
        : Decimals.apply('/', left, right);
  }

  /** The greatest common divisor, or the least common multiple. */
  private static Object common(Arguments call, boolean multiple) {
    if (!(call.value(0) instanceof BigDecimal left && call.value(1) instanceof BigDecimal right)) {
      return Double.NaN;
    }
    int scale = Math.max(left.scale(), right.scale());
    BigInteger a = left.abs().scaleByPowerOfTen(scale).toBigInteger();
    BigInteger b = right.abs().scaleByPowerOfTen(scale).toBigInteger();
    BigInteger divisor = a.gcd(b);
    return Decimals.checked(
        new BigDecimal(
            multiple && divisor.signum() != 0 ? a.divide(divisor).multiply(b) : divisor, scale));
  }

  private static BigDecimal trimmed(BigDecimal value) {
    BigDecimal bare = value.scale() == 0 ? value : value.stripTrailingZeros();
    return bare.setScale(Math.max(0, bare.scale()), RoundingMode.UNNECESSARY);
  }

  private static BigDecimal factorial(Arguments call) {
    long last = call.whole(0);
    if (last < 0) {
      throw ErrorCode.INVALID.because("a negative number has no factorial");
    }
    if (last > MOST_FACTORIAL) {
      throw Faults.outOfRange(Base.NUMERIC);
    }
    BigInteger product = BigInteger.ONE;
    for (long factor = 2; factor <= last; factor++) {
      call.context().work(1 + factor / 100);
      product = product.multiply(BigInteger.valueOf(factor));
    }
    return new BigDecimal(product);
  }

  private static final class Fold implements Body.Accumulator {
    private final BinaryOperator<Object> combine;
    private @Nullable Object value;

    Fold(BinaryOperator<Object> combine) {
      this.combine = combine;
    }

    @Override
    public void add(Arguments arguments) {
      value = value == null ? arguments.value(0) : combine.apply(value, arguments.value(0));
    }

    @Override
    public @Nullable Object result() {
      return value;
    }
  }
}

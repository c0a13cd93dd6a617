package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Variance, standard deviation, covariance and correlation. */
final class Statistics {
  private Statistics() {}

  static void addTo(Library library) {
    for (String name :
        List.of("variance", "var_samp", "var_pop", "stddev", "stddev_samp", "stddev_pop")) {
      int lost = name.endsWith("pop") ? 0 : 1;
      boolean root = name.startsWith("stddev");
      for (String type : List.of("int2", "int4", "int8", "numeric")) {
        library.aggregate(name + "(" + type + ") numeric", () -> new ExactSpread(lost, root));
      }
      for (String type : List.of("float4", "float8")) {
        library.aggregate(
            name + "(" + type + ") float8", () -> new Moments(all -> spread(all, lost, root)));
      }
    }
    addPairs(library, "covar_pop", all -> all.products / all.count);
    addPairs(library, "covar_samp", all -> all.count < 2 ? null : all.products / (all.count - 1));
    addPairs(
        library,
        "corr",
        all ->
            all.x.squares == 0 || all.y.squares == 0
                ? null
                : all.products / Math.sqrt(all.x.squares * all.y.squares));
    addPairs(
        library, "regr_slope", all -> all.x.squares == 0 ? null : all.products / all.x.squares);
    addPairs(
        library,
        "regr_intercept",
        all ->
            all.x.squares == 0
                ? null
                : (all.y.sum - all.x.sum * all.products / all.x.squares) / all.count);
  }

  private static void addPairs(
      Library library, String name, Function<Pairs, @Nullable Object> answer) {
    library.aggregate(name + "(float8, float8) float8", () -> new Pairs(answer));
  }

  /** A sample has {@code lost} one degree of freedom, and a population none. */
  private static @Nullable Object spread(Moments all, int lost, boolean root) {
    if (all.count <= lost) {
      return null;
    }
    double variance = all.squares / (all.count - lost);
    return root ? Math.sqrt(variance) : variance;
  }

  private static final class ExactSpread implements Body.Accumulator {
    private final int lost;
    private final boolean root;
    private BigDecimal sum = BigDecimal.ZERO;
    private BigDecimal squares = BigDecimal.ZERO;
    private long count;
    private boolean special;

    ExactSpread(int lost, boolean root) {
      this.lost = lost;
      this.root = root;
    }

    @Override
    public void add(Arguments arguments) {
      Object value = arguments.value(0);
      count++;
      if (value instanceof Double) {
        special = true;
        return;
      }
      BigDecimal exact =
          value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
      sum = sum.add(exact);
      squares = squares.add(exact.multiply(exact));
    }

    @Override
    public @Nullable Object result() {
      if (count <= lost) {
        return null;
      }
      if (special) {
        return Double.NaN;
      }
      BigDecimal n = BigDecimal.valueOf(count);
      BigDecimal excess = n.multiply(squares).subtract(sum.multiply(sum));
      if (excess.signum() == 0) {
        return BigDecimal.ZERO;
      }
      BigDecimal variance = Decimals.divide(excess, n.multiply(BigDecimal.valueOf(count - lost)));
      return Decimals.checked(root ? Exponentials.sqrt(variance, variance.scale()) : variance);
    }
  }

  /** One of the two variables of {@link Pairs}. */
  private static final class Variable {
    double sum;
    double squares;

    /** Returns the value's scaled distance from the mean, or NaN once any value was not finite. */
    double add(double value, double count, double weight) {
      boolean finite = Double.isFinite(sum) && Double.isFinite(value);
      sum += value;
      double distance = finite ? value * count - sum : Double.NaN;
      squares += distance * distance * weight;
      if (finite && (Double.isInfinite(sum) || Double.isInfinite(squares))) {
        throw Faults.outOfRange(Base.FLOAT8);
      }
      return distance;
    }
  }

  /** As {@link Moments}, for two variables. PostgreSQL rounds differently here. */
  private static final class Pairs implements Body.Accumulator {
    private final Function<Pairs, @Nullable Object> answer;
    final Variable x = new Variable();
    final Variable y = new Variable();
    double count;
    double products;

    Pairs(Function<Pairs, @Nullable Object> answer) {
      this.answer = answer;
    }

    @Override
    public void add(Arguments arguments) {
      count++;
      double weight = count == 1 ? 0 : 1 / (count * (count - 1));
      products +=
          x.add(arguments.real(1), count, weight)
              * y.add(arguments.real(0), count, weight)
              * weight;
    }

    @Override
    public @Nullable Object result() {
      return count == 0 ? null : answer.apply(this);
    }
  }
}

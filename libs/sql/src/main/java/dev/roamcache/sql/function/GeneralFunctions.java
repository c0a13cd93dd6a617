package dev.roamcache.sql.function;

import dev.roamcache.protocol.predicate.LikePattern;
import dev.roamcache.protocol.value.Folding;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions that take values of any type. */
public final class GeneralFunctions {
  /** LIKE on a type that compares as its folded text does. */
  public static final String FOLDED_LIKE = "$folded~~";

  public static final String FOLDED_UNLIKE = "$folded!~~";

  private GeneralFunctions() {}

  public static void addExtremesTo(Library library) {
    library.aggregate("min(T) T", () -> new Extreme(-1));
    library.aggregate("max(T) T", () -> new Extreme(1));
  }

  public static void addTo(Library library) {
    library.lenient("num_nulls(any...) int4", GeneralFunctions::nulls);
    library.lenient("num_nonnulls(any...) int4", arguments -> arguments.count() - nulls(arguments));
    library.strict(FOLDED_LIKE + "(any, text) bool", GeneralFunctions::foldedLike);
    library.strict(FOLDED_UNLIKE + "(any, text) bool", arguments -> !foldedLike(arguments));
    library.window("row_number() int8", Body.Positional.ROW_NUMBER);
    library.window("rank() int8", Body.Positional.RANK);
    library.window("dense_rank() int8", Body.Positional.DENSE_RANK);
    library.window("percent_rank() float8", Body.Positional.PERCENT_RANK);
    library.window("cume_dist() float8", Body.Positional.CUME_DIST);
    library.window("ntile(int4) int4", Body.Positional.NTILE);
    for (String parameters : List.of("(T) T", "(T, int4) T", "(T, int4, T) T")) {
      library.window("lag" + parameters, Body.Positional.LAG);
      library.window("lead" + parameters, Body.Positional.LEAD);
    }
    library.window("first_value(T) T", Body.Positional.FIRST_VALUE);
    library.window("last_value(T) T", Body.Positional.LAST_VALUE);
    library.window("nth_value(T, int4) T", Body.Positional.NTH_VALUE);
  }

  private static long nulls(Arguments arguments) {
    return IntStream.range(0, arguments.count()).filter(i -> arguments.orNull(i) == null).count();
  }

  private static boolean foldedLike(Arguments arguments) {
    Folding folding = Objects.requireNonNull(arguments.type(0).folding());
    arguments.context().work((long) arguments.text(0).length() * arguments.text(1).length() / 64);
    return arguments
        .remembered(arguments.text(1), pattern -> LikePattern.of(folding.fold(pattern)))
        .matches(folding.fold(arguments.text(0)));
  }

  private static final class Extreme implements Body.Accumulator {
    private final int sign;
    private @Nullable Object best;

    Extreme(int sign) {
      this.sign = sign;
    }

    @Override
    public void add(Arguments arguments) {
      Object value = arguments.value(0);
      if (best == null || sign * Integer.signum(arguments.form(0).compare(value, best)) >= 0) {
        best = value;
      }
    }

    @Override
    public @Nullable Object result() {
      return best;
    }
  }
}

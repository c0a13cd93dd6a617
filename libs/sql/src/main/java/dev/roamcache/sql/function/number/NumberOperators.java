package dev.roamcache.sql.function.number;

import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import java.math.RoundingMode;
import java.util.List;

/** The arithmetic and the aggregates that most statements need. */
public final class NumberOperators {
  private NumberOperators() {}

  public static void addTo(Library library) {
    library.aggregate("count() int8", Totals.Count::new);
    library.aggregate("count(any) int8", Totals.Count::new);
    for (Base type : List.of(Base.INT2, Base.INT4, Base.INT8)) {
      addIntegers(library, type);
    }
    addDecimals(library);
    addFloats(library, Base.FLOAT4);
    addFloats(library, Base.FLOAT8);
    for (char operator : "+-*/".toCharArray()) {
      Body.Scalar body = floating(operator, Base.FLOAT8);
      library.strict(operator + "(float4, float8) float8", body);
      library.strict(operator + "(float8, float4) float8", body);
    }
    library.strict("round(float8) float8", call -> Math.rint(call.real(0)));
  }

  /** The declaration of a function from one value of a type to another. */
  static String unary(String name, Base type) {
    return name + "(" + type.name() + ") " + type.name();
  }

  static String binary(String name, Base type) {
    return name + "(" + type.name() + ", " + type.name() + ") " + type.name();
  }

  private static void addIntegers(Library library, Base type) {
    for (char operator : "+-*/%".toCharArray()) {
      library.strict(
          binary(String.valueOf(operator), type),
          call -> Integers.apply(operator, type, call.whole(0), call.whole(1)));
    }
    library.strict(unary("+", type), call -> call.value(0));
    library.strict(unary("-", type), call -> Integers.apply('-', type, 0, call.whole(0)));
    library.strict(unary("abs", type), call -> Integers.abs(type, call.whole(0)));
    Base total = type == Base.INT8 ? Base.NUMERIC : Base.INT8;
    library.aggregate(
        "sum(" + type.name() + ") " + total.name(), () -> new Totals.OfIntegers(total, false));
    library.aggregate(
        "avg(" + type.name() + ") numeric", () -> new Totals.OfIntegers(Base.NUMERIC, true));
  }

  private static void addDecimals(Library library) {
    for (char operator : "+-*/%".toCharArray()) {
      library.strict(
          binary(String.valueOf(operator), Base.NUMERIC),
          call -> Decimals.apply(operator, call.value(0), call.value(1)));
    }
    library.strict("+(numeric) numeric", call -> call.value(0));
    library.strict("-(numeric) numeric", call -> Decimals.negate(call.value(0)));
    library.strict("abs(numeric) numeric", call -> Decimals.abs(call.value(0)));
    Body.Scalar round =
        call ->
            Decimals.round(
                call.value(0), call.count() > 1 ? call.whole(1) : 0, RoundingMode.HALF_UP);
    library.strict("round(numeric) numeric", round);
    library.strict("round(numeric, int4) numeric", round);
    library.aggregate("sum(numeric) numeric", () -> new Totals.OfDecimals(false));
    library.aggregate("avg(numeric) numeric", () -> new Totals.OfDecimals(true));
  }

  private static void addFloats(Library library, Base type) {
    for (char operator : "+-*/".toCharArray()) {
      library.strict(binary(String.valueOf(operator), type), floating(operator, type));
    }
    library.strict(unary("+", type), call -> call.value(0));
    library.strict(unary("-", type), call -> -call.real(0));
    library.strict(unary("abs", type), call -> Math.abs(call.real(0)));
    library.aggregate(unary("sum", type), () -> new Totals.OfFloats(type));
    library.aggregate(
        "avg(" + type.name() + ") float8", () -> new Moments(all -> all.sum / all.count));
  }

  private static Body.Scalar floating(char operator, Base type) {
    return call -> Floats.apply(operator, type, call.real(0), call.real(1));
  }
}

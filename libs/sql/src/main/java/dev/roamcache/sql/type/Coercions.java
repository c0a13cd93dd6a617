package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's casts: which exist, where they apply unasked, and what they do. */
public final class Coercions {
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** Where a cast applies. Each takes in those before it. */
  public enum Use {
    IMPLICIT,
    ASSIGNMENT,
    EXPLICIT
  }

  private Coercions() {}

  public static boolean allows(Type from, Type to, Use use) {
    Use least = leastUse(from, to);
    return least != null && least.compareTo(use) <= 0;
  }

  private static @Nullable Use leastUse(Type from, Type to) {
    Base a = from.base();
    Base b = to.base();
    if (a == Base.UNKNOWN || from.isLike(to)) {
      return Use.IMPLICIT;
    }
    if (a == Base.ARRAY && b == Base.ARRAY) {
      return leastUse(from.element(), to.element());
    }
    if (b.isText()) {
      return a.isText() && to.folding() == null ? Use.IMPLICIT : Use.ASSIGNMENT;
    }
    if (a.isText()) {
      return b == Base.RECORD ? null : Use.EXPLICIT;
    }
    if ((a.isNumber() && b.isNumber()) || (a.hasDate() && b.hasDate())) {
      return a.compareTo(b) < 0 ? Use.IMPLICIT : Use.ASSIGNMENT;
    }
    boolean unasked =
        switch (b) {
          case TIME -> a == Base.TIMESTAMP || a == Base.TIMESTAMPTZ || a == Base.INTERVAL;
          case JSON -> a == Base.JSONB;
          case JSONB -> a == Base.JSON;
          default -> false;
        };
    if (unasked || (a == Base.TIME && b == Base.INTERVAL)) {
      return unasked ? Use.ASSIGNMENT : Use.IMPLICIT;
    }
    boolean asked =
        (a == Base.JSONB && (b.isNumber() || b == Base.BOOL))
            || (a == Base.BOOL && b == Base.INT4)
            || (a == Base.INT4 && b == Base.BOOL);
    return asked ? Use.EXPLICIT : null;
  }

  /** Whether a cast leaves every value the Java object that it is. */
  public static boolean keepsValues(Type from, Type to) {
    Base a = from.base();
    Base b = to.base();
    if (to.size() > 0 && (from.size() != to.size() || from.scale() != to.scale() || a != b)) {
      return false;
    }
    if (a == Base.ARRAY && b == Base.ARRAY) {
      return keepsValues(from.element(), to.element());
    }
    return from.isLike(to)
        || (a.isText() && b.isText() && a != Base.BPCHAR)
        || (a.compareTo(b) < 0
            && ((a.isInteger() && b.isInteger())
                || (a.isFloat() && b.isFloat())
                || (a == Base.TIMESTAMP && b == Base.TIMESTAMPTZ)));
  }

  /** A cast that {@link #allows} has passed. An explicit one cuts a text that is too long. */
  public static UnaryOperator<Object> converter(Type from, Type to, Use use) {
    if (keepsValues(from, to)) {
      return UnaryOperator.identity();
    }
    UnaryOperator<Object> convert = from.isLike(to) ? value -> value : between(from, to, use);
    if (to.is(Base.ARRAY)) {
      UnaryOperator<Object> each =
          converter(from.is(Base.ARRAY) ? from.element() : to.element().plain(), to.element(), use);
      return value -> ((SqlArray) convert.apply(value)).map(each);
    }
    if (to.size() == 0) {
      return convert;
    }
    Form form = Form.of(to);
    DataType wire = to.dataType();
    boolean cuts = use == Use.EXPLICIT && to.base().isText();
    return value -> {
      String text = form.format(convert.apply(value));
      if (to.is(Base.NUMERIC) && text.endsWith("Infinity")) {
        throw ErrorCode.INVALID.because("an infinity does not fit a numeric with a precision");
      }
      if (cuts && text.codePointCount(0, text.length()) > to.size()) {
        text = text.substring(0, text.offsetByCodePoints(0, to.size()));
      }
      return form.stored(Input.read(wire, text));
    };
  }

  private static UnaryOperator<Object> between(Type from, Type to, Use use) {
    Base a = from.base();
    Base b = to.base();
    if (a == Base.ARRAY && b == Base.ARRAY) {
      return value -> value;
    }
    if (a.isNumber() && b.isNumber()) {
      return number(from, to);
    }
    if (a.hasDate() && (b.hasDate() || b == Base.TIME)) {
      return value -> moment(a, b, (Long) value);
    }
    if (a == Base.TIME && b == Base.INTERVAL) {
      return value -> new Interval(0, 0, (Long) value);
    }
    if (a == Base.INTERVAL && b == Base.TIME) {
      return value -> timeOf((Interval) value);
    }
    if (a == Base.BOOL) {
      return value -> b == Base.INT4 ? (Object) ((Boolean) value ? 1L : 0L) : value.toString();
    }
    if (a == Base.INT4 && b == Base.BOOL) {
      return value -> (Long) value != 0;
    }
    if (a == Base.JSONB && (b.isNumber() || b == Base.BOOL)) {
      UnaryOperator<Object> number = converter(b == Base.BOOL ? to : Type.NUMERIC, to, use);
      return value -> number.apply(((Jsonb) value).scalarFor(to));
    }
    if (a == Base.OTHER && from.name().equals("inet") && b.isText()) {
      // This cast shows the mask that the type's own output leaves out.
      return value ->
          value
              + (value.toString().contains("/")
                  ? ""
                  : value.toString().contains(":") ? "/128" : "/32");
    }
    if (a == Base.BPCHAR && b.isText()) {
      return value -> DataType.unpadded((String) value);
    }
    Form source = Form.of(from);
    Form target = Form.of(to);
    return value -> target.parse(source.format(value));
  }

  private static UnaryOperator<Object> number(Type from, Type to) {
    Base b = to.base();
    if (from.base().isInteger()) {
      return switch (b) {
        case NUMERIC -> value -> BigDecimal.valueOf((Long) value);
        case FLOAT4 -> value -> (double) (float) (long) (Long) value;
        case FLOAT8 -> value -> (double) (Long) value;
        default -> value -> inRange(b, (Long) value);
      };
    }
    Form source = Form.of(from);
    Form target = Form.of(to);
    DataType wireFrom = from.dataType();
    DataType wireTo = to.dataType().unsized();
    return value -> {
      Object everyday = everyday(value, b);
      return everyday != null
          ? everyday
          : target.stored(Casts.convert(wireFrom, source.format(value), wireTo));
    };
  }

  /** The casts that need no text, of values that are far from any limit; null for the others. */
  private static @Nullable Object everyday(Object value, Base to) {
    if (value instanceof BigDecimal exact && exact.precision() <= 15 && exact.scale() <= 15) {
      if (to.isInteger()) {
        return inRange(to, exact.setScale(0, RoundingMode.HALF_UP).longValue());
      }
      // Both are exact as doubles, so the quotient is rounded only once.
      return to == Base.FLOAT8
          ? exact.unscaledValue().longValue() / POWERS_OF_TEN[exact.scale()]
          : null;
    }
    if (value instanceof Double real && real == 0 && to.isFloat()) {
      return value; // The way through text would lose the sign of -0.
    }
    return value instanceof Double real && to.isInteger() && Math.abs(real) < 1e15
        ? inRange(to, (long) Math.rint(real))
        : null;
  }

  /** A whole number, if its type can hold it. */
  public static long inRange(Base type, long value) {
    if (type == Base.INT2 ? (short) value != value : type == Base.INT4 && (int) value != value) {
      throw ErrorCode.INVALID.because("'" + value + "' is out of range for type " + type.sqlName());
    }
    return value;
  }

  private static long moment(Base from, Base to, long value) {
    if (!Dates.isFinite(value)) {
      if (to == Base.TIME) {
        throw ErrorCode.UNSUPPORTED.because("the time of an infinite timestamp is not supported");
      }
      return value;
    }
    if (from == Base.DATE) {
      return Dates.midnight(value);
    }
    return to == Base.DATE
        ? Math.floorDiv(value, Interval.DAY)
        : to == Base.TIME ? Dates.timeOf(value) : value;
  }

  private static long timeOf(Interval value) {
    if (!value.isFinite()) {
      throw ErrorCode.INVALID.because("an infinite interval cannot be a time");
    }
    return Dates.timeOf(value.micros());
  }

  /**
   * The type that UNION, CASE and their like give to values of these types, or null if there is
   * none. It is {@link Base#UNKNOWN} if they all are.
   */
  public static @Nullable Type common(List<Type> types) {
    Type chosen = Type.UNKNOWN;
    Collation collation = null;
    for (Type type : types) {
      collation = collation == null ? type.collation() : collation;
      if (chosen.is(Base.UNKNOWN)
          || (!type.is(Base.UNKNOWN)
              && (!chosen.base().isPreferred() || chosen.folding() != null)
              && allows(chosen, type, Use.IMPLICIT)
              && !allows(type, chosen, Use.IMPLICIT))) {
        chosen = type;
      }
    }
    for (Type type : types) {
      boolean kindred = type.is(Base.UNKNOWN) || type.base().category() == chosen.base().category();
      if (!kindred || !allows(type, chosen, Use.IMPLICIT)) {
        return null;
      }
    }
    return types.stream().allMatch(chosen::equals) ? chosen : chosen.plain().collated(collation);
  }
}

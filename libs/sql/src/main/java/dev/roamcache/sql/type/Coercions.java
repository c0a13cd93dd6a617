package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's casts: which exist, where they apply unasked, and what they do. */
public final class Coercions {
  private static final long DAY = 86_400_000_000L;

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
      return value -> Math.floorMod(((Interval) value).micros(), DAY);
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
    return value -> target.stored(Casts.convert(wireFrom, source.format(value), wireTo));
  }

  /** A whole number, if its type can hold it. */
  public static long inRange(Base type, long value) {
    if (type == Base.INT2 ? (short) value != value : type == Base.INT4 && (int) value != value) {
      throw ErrorCode.INVALID.because("'" + value + "' is out of range for type " + type.sqlName());
    }
    return value;
  }

  private static long moment(Base from, Base to, long value) {
    if (value == Long.MAX_VALUE || value == Long.MIN_VALUE) {
      if (to == Base.TIME) {
        throw ErrorCode.UNSUPPORTED.because("the time of an infinite timestamp is not supported");
      }
      return value;
    }
    if (from == Base.DATE) {
      if (Math.abs(value) >= Long.MAX_VALUE / DAY - 8) {
        throw ErrorCode.INVALID.because("the date is out of range for a timestamp");
      }
      return value * DAY;
    }
    return to == Base.DATE
        ? Math.floorDiv(value, DAY)
        : to == Base.TIME ? Math.floorMod(value, DAY) : value;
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
      if (!allows(type, chosen, Use.IMPLICIT)) {
        return null;
      }
    }
    return types.stream().allMatch(chosen::equals) ? chosen : chosen.plain().collated(collation);
  }
}

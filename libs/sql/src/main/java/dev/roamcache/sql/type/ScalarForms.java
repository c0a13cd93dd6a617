package dev.roamcache.sql.type;

import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.protocol.value.Ordinal;
import dev.roamcache.protocol.value.Times;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The forms of the types that the wire knows too. */
final class ScalarForms {
  private ScalarForms() {}

  static Form of(Type type) {
    DataType wire = type.dataType().unsized();
    return switch (type.base()) {
      case BOOL -> new Truth(wire);
      case INT2, INT4, INT8 -> new Whole(wire);
      case NUMERIC -> new Decimal(wire);
      case FLOAT4, FLOAT8 -> new Floating(wire);
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> new Moment(wire);
      case ENUM -> new Label(wire);
      default -> new Text(wire, type.collation());
    };
  }

  /** Reads through {@link Spellings}, so that a query takes every spelling that a write does. */
  private abstract static class Checked implements Form {
    final DataType wire;

    Checked(DataType wire) {
      this.wire = wire;
    }

    @Override
    public Object parse(String text) {
      return stored(Spellings.read(wire, text));
    }

    @Override
    public Object stored(String text) {
      return text;
    }

    @Override
    public String format(Object value) {
      return value.toString();
    }
  }

  private static final class Truth extends Checked {
    Truth(DataType wire) {
      super(wire);
    }

    @Override
    public Object stored(String text) {
      return text.equals("t");
    }

    @Override
    public String format(Object value) {
      return (Boolean) value ? "t" : "f";
    }

    @Override
    public int compare(Object a, Object b) {
      return Boolean.compare((Boolean) a, (Boolean) b);
    }
  }

  private static class Whole extends Checked {
    Whole(DataType wire) {
      super(wire);
    }

    @Override
    public Object stored(String text) {
      return Long.parseLong(text);
    }

    @Override
    public int compare(Object a, Object b) {
      return Long.compare((Long) a, (Long) b);
    }
  }

  private static final class Moment extends Whole {
    Moment(DataType wire) {
      super(wire);
    }

    @Override
    public Object stored(String text) {
      return Times.parse(wire.kind(), text);
    }

    @Override
    public Object parse(String text) {
      long value = (Long) super.parse(text);
      if (!Dates.isFinite(value)) {
        return value;
      }
      return wire.kind() == Kind.DATE ? Dates.checkedDate(value) : Dates.checkedTimestamp(value);
    }

    @Override
    public String format(Object value) {
      return Times.format(wire.kind(), (Long) value);
    }
  }

  private static final class Decimal extends Checked {
    Decimal(DataType wire) {
      super(wire);
    }

    @Override
    public Object stored(String text) {
      return Numbers.isFinite(text) ? new BigDecimal(text) : (Object) Double.valueOf(text);
    }

    @Override
    public String format(Object value) {
      return value instanceof BigDecimal exact ? exact.toPlainString() : value.toString();
    }

    @Override
    public int compare(Object a, Object b) {
      if (a instanceof BigDecimal left && b instanceof BigDecimal right) {
        return left.compareTo(right);
      }
      return Double.compare(a instanceof Double x ? x : 0, b instanceof Double y ? y : 0);
    }

    @Override
    public Object key(Object value) {
      return value instanceof BigDecimal exact ? exact.stripTrailingZeros() : value;
    }
  }

  private static final class Floating extends Checked {
    Floating(DataType wire) {
      super(wire);
    }

    @Override
    public Object stored(String text) {
      return Casts.toDouble(wire.kind(), text);
    }

    @Override
    public String format(Object value) {
      return Numbers.showFloat(wire.kind(), (Double) value);
    }

    @Override
    public int compare(Object a, Object b) {
      return Double.compare((Double) a + 0.0, (Double) b + 0.0);
    }

    @Override
    public Object key(Object value) {
      return (Double) value + 0.0;
    }
  }

  private static final class Label extends Checked {
    Label(DataType wire) {
      super(wire);
    }

    @Override
    public int compare(Object a, Object b) {
      return wire.ordinal((String) a).compareTo(wire.ordinal((String) b));
    }
  }

  private static final class Text extends Checked {
    private final @Nullable Collation collation;

    Text(DataType wire, @Nullable Collation collation) {
      super(wire);
      this.collation = collation;
    }

    @Override
    public int compare(Object a, Object b) {
      return collation == null
          ? Ordinal.byCodePoint(key(a), key(b))
          : collation.compare(key(a), key(b));
    }

    @Override
    public String key(Object value) {
      return wire.kind() == Kind.CHAR
          ? DataType.unpadded((String) value)
          : wire.fold((String) value);
    }
  }
}

package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Ordinal;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Type jsonb. */
final class JsonbForm implements Form {
  private static final List<String> KINDS_IN_ORDER =
      List.of("null", "string", "number", "boolean", "array", "object");

  /** How much longer than its input a value may print, as exponents make it. */
  private static final long MOST_GROWTH = 1 << 22;

  @Override
  public Object parse(String text) {
    Jsonb value = Jsonb.of(JsonParser.tree(Input.read(DataType.of(Kind.TEXT), text)));
    if (value.weight() > 8L * text.length() + MOST_GROWTH) {
      throw ErrorCode.LIMIT.because("the numbers in a jsonb value have too many digits");
    }
    return value;
  }

  @Override
  public Object stored(String text) {
    return Jsonb.printed(text);
  }

  @Override
  public String format(Object value) {
    return value.toString();
  }

  @Override
  public int compare(Object a, Object b) {
    Object left = ((Jsonb) a).tree();
    Object right = ((Jsonb) b).tree();
    // At the top, and only there, PostgreSQL puts an empty array before every scalar.
    boolean leftEmpty = left instanceof List<?> list && list.isEmpty();
    boolean rightEmpty = right instanceof List<?> list && list.isEmpty();
    return leftEmpty || rightEmpty ? Boolean.compare(rightEmpty, leftEmpty) : order(left, right);
  }

  private static int order(Object a, Object b) {
    if (a instanceof String left && b instanceof String right) {
      return Ordinal.byCodePoint(left, right);
    }
    if (a instanceof BigDecimal left && b instanceof BigDecimal right) {
      return left.compareTo(right);
    }
    if (a instanceof Boolean left && b instanceof Boolean right) {
      return left.compareTo(right);
    }
    if (a instanceof List<?> left && b instanceof List<?> right) {
      int order = left.size() - right.size();
      for (int i = 0; order == 0 && i < left.size(); i++) {
        order = order(left.get(i), right.get(i));
      }
      return order;
    }
    if (a instanceof Map<?, ?> left && b instanceof Map<?, ?> right) {
      int order = left.size() - right.size();
      Iterator<? extends Map.Entry<?, ?>> these = left.entrySet().iterator();
      Iterator<? extends Map.Entry<?, ?>> those = right.entrySet().iterator();
      while (order == 0 && these.hasNext()) {
        Map.Entry<?, ?> one = these.next();
        Map.Entry<?, ?> other = those.next();
        order = order(one.getKey(), other.getKey());
        order = order != 0 ? order : order(one.getValue(), other.getValue());
      }
      return order;
    }
    return KINDS_IN_ORDER.indexOf(Jsonb.kindOf(a)) - KINDS_IN_ORDER.indexOf(Jsonb.kindOf(b));
  }

  @Override
  public Object key(Object value) {
    return JsonPrinter.canonical(((Jsonb) value).tree());
  }
}

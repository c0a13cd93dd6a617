package dev.roamcache.sql.function.json;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.JsonParser;
import dev.roamcache.sql.type.JsonPrinter;
import dev.roamcache.sql.type.Jsonb;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.SqlArray.Dimension;
import dev.roamcache.sql.type.Type;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the values of one SQL type as JSON. */
final class ToJson {
  /** Of the types that travel as text, those known to become the string that they print as. */
  private static final Set<String> PRINTED =
      Set.of(
          "inet",
          "cidr",
          "macaddr",
          "macaddr8",
          "bit",
          "varbit",
          "money",
          "xml",
          "tsvector",
          "point",
          "int4range",
          "int8range",
          "numrange",
          "daterange",
          "tsrange",
          "tstzrange");

  private final Type type;
  private final Form form;
  private final List<ToJson> parts;

  private ToJson(Type type) {
    this.type = type;
    form = Form.of(type);
    parts = type.parts().stream().map(ToJson::new).toList();
  }

  /** The writer for one argument of a call. */
  private static ToJson of(Arguments a, int index) {
    List<ToJson> all =
        a.remembered(
            0, same -> IntStream.range(0, a.count()).mapToObj(i -> new ToJson(a.type(i))).toList());
    return all.get(index);
  }

  static String text(Arguments a, int index) {
    return text(a, index, ",");
  }

  /** With a separator of the caller's choice at the top level. */
  static String text(Arguments a, int index, String separator) {
    long weight = SqlArray.weightOf(a.orNull(index));
    a.context().require(2 * weight);
    a.context().work(weight / 16);
    StringBuilder out = new StringBuilder();
    of(a, index).write(a.orNull(index), separator, out);
    return out.toString();
  }

  /** An argument as a node of a jsonb's tree. */
  static Object node(Arguments a, int index) {
    Object value = a.orNull(index);
    if (value instanceof Jsonb json) {
      return json.tree();
    }
    return value != null && a.type(index).base().isText() ? value : JsonParser.tree(text(a, index));
  }

  /** An argument as the key of a member. */
  static String key(Arguments a, int index) {
    Object value = a.orNull(index);
    if (value == null) {
      throw ErrorCode.INVALID.because("null value not allowed for object key");
    }
    return switch (a.type(index).base()) {
      case ARRAY, RECORD, JSON, JSONB ->
          throw ErrorCode.INVALID.because(
              "key value must be scalar, not array, composite, or json");
      default -> of(a, index).scalar(value);
    };
  }

  private void write(@Nullable Object value, String separator, StringBuilder out) {
    if (value == null) {
      out.append("null");
    } else if (value instanceof SqlArray array) {
      writeArray(array.dimensions(), array.items().iterator(), separator, out);
    } else if (value instanceof List<?> fields) {
      out.append('{');
      for (int i = 0; i < fields.size(); i++) {
        JsonPrinter.quote(
            i < type.names().size() ? type.names().get(i) : "f" + (i + 1),
            out.append(i == 0 ? "" : separator));
        parts.get(i).write(fields.get(i), ",", out.append(':'));
      }
      out.append('}');
    } else {
      String text = scalar(value);
      boolean bare =
          type.base().isNumber()
              ? Numbers.isFinite(text)
              : type.is(Base.BOOL) || type.is(Base.JSON) || type.is(Base.JSONB);
      if (bare) {
        out.append(text);
      } else {
        JsonPrinter.quote(text, out);
      }
    }
  }

  private void writeArray(
      List<Dimension> shape,
      Iterator<@Nullable Object> items,
      String separator,
      StringBuilder out) {
    out.append('[');
    for (int i = 0; !shape.isEmpty() && i < shape.get(0).length(); i++) {
      out.append(i == 0 ? "" : separator);
      if (shape.size() > 1) {
        writeArray(shape.subList(1, shape.size()), items, ",", out);
      } else {
        parts.get(0).write(items.next(), ",", out);
      }
    }
    out.append(']');
  }

  private String scalar(Object value) {
    if (type.is(Base.OTHER) && !PRINTED.contains(type.name())) {
      throw ErrorCode.UNSUPPORTED.because("making JSON of " + type + " is not supported");
    }
    return switch (type.base()) {
      case BOOL -> value.toString();
      case TIMESTAMP, TIMESTAMPTZ ->
          form.format(value).replace(' ', 'T').replace("TBC", " BC").replace("+00", "+00:00");
      default -> form.format(value);
    };
  }
}

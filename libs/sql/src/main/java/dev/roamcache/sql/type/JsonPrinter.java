package dev.roamcache.sql.type;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Prints the trees of {@link Jsonb} as PostgreSQL does. */
public final class JsonPrinter {
  private final StringBuilder out = new StringBuilder();
  private final @Nullable LongConsumer indenting;
  private final Function<BigDecimal, String> numbers;

  private JsonPrinter(@Nullable LongConsumer indenting, Function<BigDecimal, String> numbers) {
    this.indenting = indenting;
    this.numbers = numbers;
  }

  public static String plain(Object tree) {
    return new JsonPrinter(null, BigDecimal::toPlainString).written(tree);
  }

  /** With a line for each value. Indents can outgrow the value, so each line tells the length. */
  public static String pretty(Object tree, LongConsumer length) {
    return new JsonPrinter(length, BigDecimal::toPlainString).written(tree);
  }

  /** The same text for all trees that are equal. */
  static String canonical(Object tree) {
    return new JsonPrinter(null, number -> number.stripTrailingZeros().toString()).written(tree);
  }

  /** Appends a JSON string. */
  public static void quote(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= ' ' && c != '"' && c != '\\') {
        out.append(c);
        continue;
      }
      int known = "\"\\\b\f\n\r\t".indexOf(c);
      if (known >= 0) {
        out.append('\\').append("\"\\bfnrt".charAt(known));
      } else {
        out.append("\\u00").append(c >> 4).append(Character.forDigit(c & 15, 16));
      }
    }
    out.append('"');
  }

  private String written(Object tree) {
    write(tree, 0);
    return out.toString();
  }

  private void write(Object node, int depth) {
    Map<String, Object> members = Jsonb.members(node);
    boolean first = true;
    if (members != null) {
      out.append('{');
      for (Map.Entry<String, Object> member : members.entrySet()) {
        separate(first, depth + 1);
        first = false;
        quote(member.getKey(), out);
        out.append(": ");
        write(member.getValue(), depth + 1);
      }
      newLine(depth);
      out.append('}');
    } else if (node instanceof List<?> elements) {
      out.append('[');
      for (Object element : elements) {
        separate(first, depth + 1);
        first = false;
        write(element, depth + 1);
      }
      newLine(depth);
      out.append(']');
    } else if (node instanceof String string) {
      quote(string, out);
    } else if (node instanceof BigDecimal number) {
      out.append(numbers.apply(number));
    } else {
      out.append(node == Jsonb.NULL ? "null" : node.toString());
    }
  }

  private void separate(boolean first, int depth) {
    if (!first) {
      out.append(indenting == null ? ", " : ",");
    }
    newLine(depth);
  }

  private void newLine(int depth) {
    if (indenting != null) {
      indenting.accept(out.length());
      out.append('\n').append("    ".repeat(depth));
    }
  }
}

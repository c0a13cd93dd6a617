package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Ordinal;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A jsonb value. It has a text, a tree or both, and makes the one it lacks when asked.
 *
 * <p>A node of the tree is a {@code String}, a {@code BigDecimal}, a {@code Boolean}, {@link
 * #NULL}, a {@code List} of nodes or a map from {@link #newObject}. Trees share nodes, so none is
 * ever changed.
 */
public final class Jsonb {
  /** JSON's null, which is not SQL's. */
  public static final Object NULL = Nothing.NULL;

  /** Trees are walked by recursion, and a phone's or a browser's stack is small. */
  private static final int MOST_DEPTH = 500;

  private enum Nothing {
    NULL
  }

  private @Nullable String text;
  private @Nullable Object tree;
  private int weight;

  private Jsonb(@Nullable String text, @Nullable Object tree) {
    this.text = text;
    this.tree = tree;
  }

  /** The value that PostgreSQL printed so. The text is not read until it has to be. */
  static Jsonb printed(String text) {
    return new Jsonb(text, null);
  }

  /** Whoever makes a tree deeper asks for its {@link #weight}, which refuses one too deep. */
  public static Jsonb of(Object tree) {
    return new Jsonb(null, tree);
  }

  /** An object with no members yet. It keeps PostgreSQL's order: the shorter key first. */
  public static Map<String, Object> newObject() {
    return new TreeMap<>(Jsonb::compareKeys);
  }

  private static int compareKeys(String a, String b) {
    int order = Long.compare(Utf8.length(a), Utf8.length(b));
    return order != 0 ? order : Ordinal.byCodePoint(a, b);
  }

  /** The members of a node, or null if it is no object. */
  @SuppressWarnings("unchecked")
  public static @Nullable Map<String, Object> members(@Nullable Object node) {
    return node instanceof Map ? (Map<String, Object>) node : null;
  }

  /** What {@code jsonb_typeof} calls a node. */
  public static String kindOf(Object node) {
    if (node instanceof Map || node instanceof List) {
      return node instanceof Map ? "object" : "array";
    }
    if (node instanceof String || node instanceof Boolean) {
      return node instanceof String ? "string" : "boolean";
    }
    return node == NULL ? "null" : "number";
  }

  public Object tree() {
    if (tree == null) {
      tree = JsonParser.tree(toString());
    }
    return tree;
  }

  /** The {@code Boolean} or {@code BigDecimal} from which a cast to this type starts. */
  public Object scalarFor(Type type) {
    Object node = tree();
    if (type.is(Base.BOOL) && node instanceof Boolean) {
      return node;
    }
    if (!type.is(Base.BOOL) && node instanceof BigDecimal number) {
      return number.scale() < 0 ? number.setScale(0) : number;
    }
    String kind = node instanceof BigDecimal ? "numeric" : kindOf(node);
    throw ErrorCode.INVALID.because("cannot cast jsonb " + kind + " to type " + type);
  }

  /** About how many bytes its text has. */
  public int weight() {
    if (weight == 0) {
      weight = text != null ? text.length() : (int) Math.min(Integer.MAX_VALUE, weigh(tree(), 0));
    }
    return weight;
  }

  private static long weigh(Object node, int depth) {
    long sum = 6;
    Map<String, Object> members = members(node);
    if (members != null) {
      requireDepth(depth + 1);
      for (Map.Entry<String, Object> member : members.entrySet()) {
        sum += member.getKey().length() + 4 + weigh(member.getValue(), depth + 1);
      }
    } else if (node instanceof List<?> elements) {
      requireDepth(depth + 1);
      for (Object element : elements) {
        sum += weigh(element, depth + 1);
      }
    } else if (node instanceof BigDecimal number) {
      sum += number.precision() + Math.abs(number.scale());
    } else if (node instanceof String string) {
      sum += string.length();
    }
    return sum;
  }

  static void requireDepth(int depth) {
    if (depth > MOST_DEPTH) {
      throw ErrorCode.LIMIT.because("JSON is nested more than " + MOST_DEPTH + " levels deep");
    }
  }

  /** What PostgreSQL prints. */
  @Override
  public String toString() {
    if (text == null) {
      text = JsonPrinter.plain(Objects.requireNonNull(tree));
    }
    return text;
  }
}

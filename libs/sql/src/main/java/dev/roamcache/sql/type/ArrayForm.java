package dev.roamcache.sql.type;

import dev.roamcache.sql.type.SqlArray.Dimension;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Arrays of one type. */
final class ArrayForm implements Form {
  private final Form element;

  ArrayForm(Type element) {
    this.element = Form.of(element);
  }

  @Override
  public Object parse(String text) {
    return new ArrayReader(text, element::parse).read();
  }

  @Override
  public Object stored(String text) {
    return new ArrayReader(text, element::stored).read();
  }

  @Override
  public String format(Object value) {
    SqlArray array = (SqlArray) value;
    if (array.items().isEmpty()) {
      return "{}";
    }
    StringBuilder out = new StringBuilder();
    if (array.dimensions().stream().anyMatch(each -> each.lower() != 1)) {
      out.append(array.bounds()).append('=');
    }
    write(array.dimensions(), 0, array.items().iterator(), out);
    return out.toString();
  }

  private void write(
      List<Dimension> dimensions, int depth, Iterator<@Nullable Object> items, StringBuilder out) {
    for (int i = 0; i < dimensions.get(depth).length(); i++) {
      out.append(i == 0 ? '{' : ',');
      if (depth + 1 < dimensions.size()) {
        write(dimensions, depth + 1, items, out);
      } else {
        Object item = items.next();
        out.append(item == null ? "NULL" : quoted(element.format(item)));
      }
    }
    out.append('}');
  }

  private static String quoted(String text) {
    boolean plain = !text.isEmpty() && !text.equalsIgnoreCase("null");
    for (int i = 0; plain && i < text.length(); i++) {
      plain = "\"\\{},".indexOf(text.charAt(i)) < 0 && !Utf8.isSpace(text.charAt(i));
    }
    return plain ? text : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Items first, with NULL the greatest; the shape only breaks ties. */
  @Override
  public int compare(Object a, Object b) {
    List<@Nullable Object> left = ((SqlArray) a).items();
    List<@Nullable Object> right = ((SqlArray) b).items();
    int order = 0;
    for (int i = 0; order == 0 && i < Math.min(left.size(), right.size()); i++) {
      order = nullsLast(element, left.get(i), right.get(i));
    }
    List<Dimension> these = ((SqlArray) a).dimensions();
    List<Dimension> those = ((SqlArray) b).dimensions();
    order = order != 0 ? order : left.size() - right.size();
    order = order != 0 ? order : these.size() - those.size();
    for (int i = 0; order == 0 && i < these.size(); i++) {
      order = these.get(i).length() - those.get(i).length();
    }
    for (int i = 0; order == 0 && i < these.size(); i++) {
      order = Integer.compare(these.get(i).lower(), those.get(i).lower());
    }
    return order;
  }

  static int nullsLast(Form form, @Nullable Object a, @Nullable Object b) {
    return a == null || b == null ? Boolean.compare(a == null, b == null) : form.compare(a, b);
  }

  @Override
  public Object key(Object value) {
    SqlArray array = (SqlArray) value;
    return List.of(array.map(element::key).items(), array.dimensions());
  }
}

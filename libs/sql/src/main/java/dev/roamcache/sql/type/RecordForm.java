package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows as values. Here two NULL fields are equal, as in PostgreSQL's sorting and grouping. */
final class RecordForm implements Form {
  /** Each level doubles the quotes of those within it. */
  private static final int MOST_PRINTED_DEPTH = 16;

  private final List<Form> fields;
  private final int depth;

  RecordForm(List<Type> fields) {
    this.fields = fields.stream().map(Form::of).toList();
    depth = depthOf(fields);
  }

  private static int depthOf(List<Type> parts) {
    return parts.stream().mapToInt(part -> 1 + depthOf(part.parts())).max().orElse(0);
  }

  @Override
  public Object parse(String text) {
    throw ErrorCode.UNSUPPORTED.because("reading a row from a text is not supported");
  }

  @Override
  public Object stored(String text) {
    List<@Nullable Object> values = new ArrayList<>();
    int at = 1;
    for (Form field : fields) {
      int start = at;
      StringBuilder value = new StringBuilder();
      boolean inQuotes = false;
      for (; at < text.length() - 1 && (inQuotes || text.charAt(at) != ','); at++) {
        char c = text.charAt(at);
        if (c == '\\' || (inQuotes && text.startsWith("\"\"", at))) {
          value.append(text.charAt(++at));
        } else if (c == '"') {
          inQuotes = !inQuotes;
        } else {
          value.append(c);
        }
      }
      values.add(at++ == start ? null : field.stored(value.toString()));
    }
    return values;
  }

  @Override
  public String format(Object value) {
    if (depth > MOST_PRINTED_DEPTH) {
      throw ErrorCode.LIMIT.because(
          "a row is nested more than " + MOST_PRINTED_DEPTH + " levels deep");
    }
    StringBuilder out = new StringBuilder("(");
    for (int i = 0; i < fields.size(); i++) {
      Object field = ((List<?>) value).get(i);
      out.append(i == 0 ? "" : ",");
      out.append(field == null ? "" : quoted(fields.get(i).format(field)));
    }
    return out.append(')').toString();
  }

  private static String quoted(String text) {
    boolean plain = !text.isEmpty();
    for (int i = 0; plain && i < text.length(); i++) {
      plain = "\"\\(),".indexOf(text.charAt(i)) < 0 && !Utf8.isSpace(text.charAt(i));
    }
    return plain ? text : '"' + text.replace("\\", "\\\\").replace("\"", "\"\"") + '"';
  }

  @Override
  public int compare(Object a, Object b) {
    int order = 0;
    for (int i = 0; order == 0 && i < fields.size(); i++) {
      order = ArrayForm.nullsLast(fields.get(i), ((List<?>) a).get(i), ((List<?>) b).get(i));
    }
    return order;
  }

  @Override
  public Object key(Object value) {
    List<@Nullable Object> keys = new ArrayList<>(fields.size());
    for (int i = 0; i < fields.size(); i++) {
      Object field = ((List<?>) value).get(i);
      keys.add(field == null ? null : fields.get(i).key(field));
    }
    return keys;
  }
}

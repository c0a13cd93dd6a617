package dev.roamcache.masterdata.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A statement under construction. Values are always parameters, and names always quoted. */
public final class Sql {
  private final StringBuilder text = new StringBuilder();
  private final List<@Nullable String> values = new ArrayList<>();

  /** Starts with fixed text that has one {@code ?} for each value. */
  public static Sql of(String text, @Nullable Object... values) {
    Sql sql = new Sql().add(text);
    for (Object value : values) {
      sql.values.add(value == null ? null : value.toString());
    }
    return sql;
  }

  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** PostgreSQL's text for an array. */
  public static String array(Collection<?> elements) {
    return joined(elements, "{", "NULL", "}");
  }

  /** PostgreSQL's text for a composite value. */
  public static String composite(Collection<?> fields) {
    return joined(fields, "(", "", ")");
  }

  private static String joined(Collection<?> parts, String open, String absent, String close) {
    StringJoiner text = new StringJoiner(",", open, close);
    for (Object part : parts) {
      text.add(
          part == null
              ? absent
              : '"' + part.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"');
    }
    return text.toString();
  }

  public Sql add(String fixed) {
    text.append(fixed);
    return this;
  }

  public Sql add(Sql other) {
    text.append(other.text);
    values.addAll(other.values);
    return this;
  }

  public Sql name(String name) {
    return add(quote(name));
  }

  public Sql names(Collection<String> names) {
    return each(names, ", ", this::name);
  }

  /** A parameter whose type PostgreSQL infers, as it does for a quoted literal. */
  public Sql value(@Nullable String value) {
    values.add(value);
    return add("?");
  }

  public Sql value(@Nullable String value, String type) {
    return value(value).add("::").add(type);
  }

  public <T> Sql each(Collection<T> parts, String separator, Consumer<T> write) {
    String before = "";
    for (T part : parts) {
      add(before);
      write.accept(part);
      before = separator;
    }
    return this;
  }

  String text() {
    return text.toString();
  }

  List<@Nullable String> values() {
    return values;
  }
}

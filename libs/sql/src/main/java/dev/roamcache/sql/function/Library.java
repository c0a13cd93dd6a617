package dev.roamcache.sql.function;

import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Functions and operators by name.
 *
 * <p>A declaration reads {@code substr(text, int4) text}, with the type names of PostgreSQL's
 * catalog. An operator is named by its symbol. {@code any} takes a value as it is, {@code T} and
 * {@code T[]} stand for one type throughout, and {@code ...} after the last parameter repeats it.
 * Rows name their columns, as in {@code jsonb_each(jsonb) key text, value jsonb}.
 */
public final class Library {
  private final Map<String, List<Signature>> byName = new HashMap<>();

  /** A function that is NULL if any argument is. */
  public void strict(String declaration, Body.Scalar body) {
    add(declaration, true, Signature.Steadiness.ALWAYS, body);
  }

  /** A function that sees NULL arguments. */
  public void lenient(String declaration, Body.Scalar body) {
    add(declaration, false, Signature.Steadiness.ALWAYS, body);
  }

  /** A strict function that reads {@link Context#now}. */
  public void clocked(String declaration, Body.Scalar body) {
    add(declaration, true, Signature.Steadiness.STATEMENT, body);
  }

  /** A strict function whose every call may differ. */
  public void random(String declaration, Body.Scalar body) {
    add(declaration, true, Signature.Steadiness.NEVER, body);
  }

  /** A function that gives rows, and none if any argument is NULL. */
  public void rows(String declaration, Body.Rows body) {
    add(declaration, true, Signature.Steadiness.ALWAYS, body);
  }

  /** An aggregate that passes over rows with a NULL argument. */
  public void aggregate(String declaration, Body.Aggregate body) {
    add(declaration, true, Signature.Steadiness.ALWAYS, body);
  }

  /** An aggregate that sees NULL arguments. */
  public void lenientAggregate(String declaration, Body.Aggregate body) {
    add(declaration, false, Signature.Steadiness.ALWAYS, body);
  }

  public void window(String declaration, Body.Positional body) {
    add(declaration, false, Signature.Steadiness.ALWAYS, body);
  }

  public void add(Signature signature) {
    byName.computeIfAbsent(signature.name(), same -> new ArrayList<>()).add(signature);
  }

  public List<Signature> named(String name) {
    return byName.getOrDefault(name, List.of());
  }

  public List<Signature> all() {
    return byName.values().stream().flatMap(List::stream).toList();
  }

  private void add(String declaration, boolean strict, Signature.Steadiness steadiness, Body body) {
    int open = declaration.indexOf('(');
    int close = declaration.indexOf(')');
    String listed = declaration.substring(open + 1, close);
    List<Type> parameters = new ArrayList<>();
    for (String each : listed.isEmpty() ? new String[0] : listed.split(",")) {
      parameters.add(type(each.replace("...", "").trim()));
    }
    List<String> names = new ArrayList<>();
    List<Type> columns = new ArrayList<>();
    for (String each : declaration.substring(close + 1).split(",")) {
      String[] words = each.trim().split(" ");
      names.addAll(words.length > 1 ? List.of(words[0]) : List.of());
      columns.add(type(words[words.length - 1]));
    }
    String name = declaration.substring(0, open);
    add(
        new Signature(
            name,
            parameters,
            listed.endsWith("..."),
            columns.size() > 1 ? Type.record(names, columns) : columns.get(0),
            names.size() == 1 ? names.get(0) : null,
            strict,
            steadiness,
            body));
  }

  private static Type type(String name) {
    if (name.endsWith("[]")) {
      return type(name.substring(0, name.length() - 2)).array();
    }
    return Type.of(name.equals("T") ? Base.COMMON : Base.valueOf(name.toUpperCase(Locale.ROOT)));
  }
}

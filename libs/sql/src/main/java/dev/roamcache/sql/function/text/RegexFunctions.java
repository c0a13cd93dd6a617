package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.regex.Alphabet;
import dev.roamcache.sql.function.regex.Matches;
import dev.roamcache.sql.function.regex.Regex;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The functions and operators that take a regular expression. */
final class RegexFunctions {
  private RegexFunctions() {}

  static void addTo(Library library) {
    for (String subject : List.of("text", "bpchar")) {
      String rest = "(" + subject + ", text) bool";
      library.strict("~" + rest, a -> search(a, a.text(1), "").next());
      library.strict("!~" + rest, a -> !search(a, a.text(1), "").next());
      library.strict("~*" + rest, a -> search(a, a.text(1), "i").next());
      library.strict("!~*" + rest, a -> !search(a, a.text(1), "i").next());
    }
    library.strict("substring(text, text) text", a -> substring(a, a.text(1)));
    library.strict(
        "substring(text, text, text) text",
        a -> substring(a, Similar.toRegex(a.text(1), a.text(2), a.context())));
    for (String list : upTo("text, text", "text")) {
      library.strict("regexp_like" + list + "bool", a -> withoutGlobal(a, 2).next());
      library.strict("regexp_match" + list + "text[]", RegexFunctions::match);
      library.rows("regexp_matches" + list + "text[]", RegexFunctions::matches);
      library.strict("regexp_split_to_array" + list + "text[]", RegexFunctions::splitToArray);
      library.rows("regexp_split_to_table" + list + "text", RegexFunctions::split);
    }
    for (String list : upTo("text, text", "int4", "text")) {
      library.strict("regexp_count" + list + "int4", RegexFunctions::count);
    }
    for (String list : upTo("text, text", "int4", "int4", "text", "int4")) {
      library.strict("regexp_substr" + list + "text", RegexFunctions::substr);
    }
    for (String list : upTo("text, text", "int4", "int4", "int4", "text", "int4")) {
      library.strict("regexp_instr" + list + "int4", RegexFunctions::instr);
    }
    for (String list : upTo("text, text, text", "int4", "int4", "text")) {
      library.strict(
          "regexp_replace" + list + "text",
          a -> replace(a, flags(a, 5), number(a, 3, "start", 1), number(a, 4, "n", 0, 1)));
    }
    library.strict(
        "regexp_replace(text, text, text, text) text",
        a -> replace(a, a.text(3), 1, a.text(3).contains("g") ? 0 : 1));
  }

  /** The parameter lists that end after each of the optional parameters, or before them all. */
  private static List<String> upTo(String required, String... optional) {
    List<String> lists = new ArrayList<>(List.of("(" + required + ") "));
    for (String each : optional) {
      lists.add(lists.get(lists.size() - 1).replace(")", ", " + each + ")"));
    }
    return lists;
  }

  private static Matches search(Arguments a, String pattern, String flags) {
    Regex regex =
        a.remembered(
            List.of(pattern, flags),
            same -> {
              a.context().work(16L * pattern.length());
              return new Regex(pattern, flags.replace("g", ""), Alphabet.of(Cases.collation(a)));
            });
    return regex.in(a.text(0), a.context());
  }

  private static String flags(Arguments a, int index) {
    return index < a.count() ? a.text(index) : "";
  }

  private static Matches withoutGlobal(Arguments a, int flagsIndex) {
    if (flags(a, flagsIndex).contains("g")) {
      throw ErrorCode.INVALID.because("this function does not support the \"global\" option");
    }
    return search(a, a.text(1), flags(a, flagsIndex));
  }

  private static long number(Arguments a, int index, String name, long least) {
    return number(a, index, name, least, least);
  }

  private static long number(Arguments a, int index, String name, long least, long unstated) {
    long value = index < a.count() ? a.whole(index) : unstated;
    if (value < least) {
      throw invalidValue(name, value);
    }
    return value;
  }

  private static Failure invalidValue(String name, long value) {
    return ErrorCode.INVALID.because("invalid value for parameter \"" + name + "\": " + value);
  }

  private static @Nullable String substring(Arguments a, String pattern) {
    Matches found = search(a, pattern, "");
    return found.next() ? found.group(Math.min(1, found.groups())) : null;
  }

  private static @Nullable SqlArray match(Arguments a) {
    Matches found = withoutGlobal(a, 2);
    return found.next() ? groups(found, a.context()) : null;
  }

  private static SqlArray groups(Matches found, Context context) {
    List<@Nullable Object> groups = new ArrayList<>();
    long length = 0;
    for (int i = Math.min(1, found.groups()); i <= found.groups(); i++) {
      length += found.end(i) - found.start(i);
      context.require(2 * length);
      groups.add(found.group(i));
    }
    return SqlArray.of(groups);
  }

  private static Iterator<Object> matches(Arguments a) {
    Matches found = search(a, a.text(1), flags(a, 2));
    boolean global = flags(a, 2).contains("g");
    Context context = a.context();
    return new Lazily() {
      private boolean first = true;

      @Override
      @Nullable Object make() {
        boolean wanted = first || global;
        first = false;
        return wanted && found.next() ? groups(found, context) : null;
      }
    };
  }

  private static Iterator<Object> split(Arguments a) {
    String text = a.text(0);
    Matches found = withoutGlobal(a, 2);
    return new Lazily() {
      private int start;

      @Override
      @Nullable Object make() {
        int from = start;
        while (from >= 0 && found.next()) {
          // An empty match does not split at either end, or just after another match.
          if (found.start(0) < text.length() && found.end(0) > from) {
            start = found.end(0);
            return text.substring(from, found.start(0));
          }
        }
        start = -1;
        return from < 0 ? null : text.substring(from);
      }
    };
  }

  private static SqlArray splitToArray(Arguments a) {
    List<@Nullable Object> fields = new ArrayList<>();
    for (Iterator<Object> each = split(a); each.hasNext(); ) {
      a.context().require(Splits.BYTES_A_FIELD * fields.size());
      fields.add(each.next());
    }
    return SqlArray.of(fields);
  }

  private static long count(Arguments a) {
    Matches found = withoutGlobal(a, 3).skipping(number(a, 2, "start", 1) - 1);
    long count = 0;
    while (found.next()) {
      count++;
    }
    return count;
  }

  /** The match that the arguments {@code start} and {@code n} name, or null. */
  private static @Nullable Matches nth(Arguments a, int flagsIndex) {
    long wanted = number(a, 3, "n", 1);
    Matches found = withoutGlobal(a, flagsIndex).skipping(number(a, 2, "start", 1) - 1);
    while (found.next()) {
      if (--wanted == 0) {
        return found;
      }
    }
    return null;
  }

  /** The group that {@code subexpr} names. In a pattern with none, 1 names the whole. */
  private static int group(Matches found, long subexpr) {
    return subexpr == 1 && found.groups() == 0 ? 0 : (int) subexpr;
  }

  private static @Nullable String substr(Arguments a) {
    long subexpr = number(a, 5, "subexpr", 0);
    Matches found = nth(a, 4);
    return found == null ? null : found.group(group(found, subexpr));
  }

  private static long instr(Arguments a) {
    long wantsEnd = number(a, 4, "endoption", 0);
    if (wantsEnd > 1) {
      throw invalidValue("endoption", wantsEnd);
    }
    long subexpr = number(a, 6, "subexpr", 0);
    Matches found = nth(a, 5);
    if (found == null || found.group(group(found, subexpr)) == null) {
      return 0;
    }
    int group = group(found, subexpr);
    return a.text(0).codePointCount(0, wantsEnd == 1 ? found.end(group) : found.start(group)) + 1;
  }

  /** Replaces one match, or all if {@code wanted} is 0. */
  private static String replace(Arguments a, String flags, long start, long wanted) {
    String text = a.text(0);
    Matches found = search(a, a.text(1), flags).skipping(start - 1);
    StringBuilder out = new StringBuilder();
    int copied = 0;
    for (long n = 1; (wanted == 0 || n <= wanted) && found.next(); n++) {
      if (n >= wanted) {
        out.append(text, copied, found.start(0));
        substitute(a.text(2), found, out, a.context());
        copied = found.end(0);
      }
    }
    return out.append(text, copied, text.length()).toString();
  }

  private static void substitute(
      String template, Matches found, StringBuilder out, Context context) {
    int copied = 0;
    for (int at = 0; (at = template.indexOf('\\', at) + 1) > 0 && at < template.length(); at++) {
      int group = "&123456789\\".indexOf(template.charAt(at));
      if (group >= 0) {
        String meant = group > 9 ? "\\" : found.group(group);
        Texts.append(out.append(template, copied, at - 1), meant == null ? "" : meant, context);
        copied = at + 1;
      }
    }
    Texts.append(out, template.substring(copied), context);
  }

  /** Rows that are made one at a time, until there is none. */
  private abstract static class Lazily implements Iterator<Object> {
    private @Nullable Object made;

    abstract @Nullable Object make();

    @Override
    public boolean hasNext() {
      made = made == null ? make() : made;
      return made != null;
    }

    @Override
    public Object next() {
      Object row = made == null ? make() : made;
      if (row == null) {
        throw new NoSuchElementException();
      }
      made = null;
      return row;
    }
  }
}

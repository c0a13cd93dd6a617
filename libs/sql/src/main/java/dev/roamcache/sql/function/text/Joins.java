package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.SqlArray;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that make one text of several values. */
final class Joins {
  private Joins() {}

  static void addTo(Library library) {
    library.strict("||(text, text) text", a -> joined(a.text(0), a.text(1), a));
    library.strict("||(text, any) text", a -> joined(a.text(0), operand(a, 1), a));
    library.strict("||(any, text) text", a -> joined(operand(a, 0), a.text(1), a));
    library.strict("||(bytea, bytea) bytea", a -> joined(a.text(0), Bytes.digits(a.text(1)), a));
    library.lenient("concat(any...) text", a -> concat(a, "", 0));
    library.lenient(
        "concat_ws(text, any...) text", a -> a.orNull(0) == null ? null : concat(a, a.text(0), 1));
    library.strict("array_to_string(T[], text) text", Joins::arrayToString);
    library.lenient("array_to_string(T[], text, text) text", Joins::arrayToString);
    library.lenientAggregate("string_agg(text, text) text", () -> new Gathering(""));
    library.lenientAggregate("string_agg(bytea, bytea) bytea", () -> new Gathering(Bytes.PREFIX));
  }

  private static String operand(Arguments arguments, int index) {
    if (arguments.type(index).is(Base.ARRAY)) {
      throw ErrorCode.INVALID.because(
          "operator does not exist: " + arguments.type(0) + " || " + arguments.type(1));
    }
    return Texts.cast(arguments, index);
  }

  private static String joined(String left, String right, Arguments call) {
    Texts.reserve((long) left.length() + right.length(), call.context());
    return left.concat(right);
  }

  private static String concat(Arguments arguments, String separator, int first) {
    List<@Nullable String> texts = new ArrayList<>();
    for (int i = first; i < arguments.count(); i++) {
      texts.add(Texts.printed(arguments, i));
    }
    return separated(texts, separator, arguments.context());
  }

  private static @Nullable String arrayToString(Arguments arguments) {
    if (arguments.orNull(0) == null || arguments.orNull(1) == null) {
      return null;
    }
    Form form = arguments.remembered(0, same -> Form.of(arguments.type(0).element()));
    String forNull = arguments.count() > 2 ? (String) arguments.orNull(2) : null;
    List<@Nullable String> texts = new ArrayList<>();
    for (Object item : ((SqlArray) arguments.value(0)).items()) {
      texts.add(item == null ? forNull : form.format(item));
    }
    return separated(texts, arguments.text(1), arguments.context());
  }

  private static String separated(List<@Nullable String> texts, String separator, Context context) {
    StringBuilder out = new StringBuilder();
    String before = "";
    for (String text : texts) {
      if (text != null) {
        Texts.append(out.append(before), text, context);
        before = separator;
      }
    }
    return out.toString();
  }

  /** Each row's separator goes before its value. */
  private static final class Gathering implements Body.Accumulator {
    private final String prefix;
    private @Nullable StringBuilder out;

    /** Every value starts with the prefix, and the result has it once. */
    Gathering(String prefix) {
      this.prefix = prefix;
    }

    @Override
    public void add(Arguments arguments) {
      if (arguments.orNull(0) == null) {
        return;
      }
      String value = arguments.text(0);
      String separator = out == null || arguments.orNull(1) == null ? prefix : arguments.text(1);
      arguments.context().hold(2L * separator.length() + 2L * value.length());
      out = out == null ? new StringBuilder(prefix) : out;
      out.append(separator, prefix.length(), separator.length());
      out.append(value, prefix.length(), value.length());
    }

    @Override
    public @Nullable Object result() {
      return out == null ? null : out.toString();
    }
  }
}

package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One call of {@code format}. */
final class Format {
  /** After a percent sign: a position, flags, a width or where to find it, and a type. */
  private static final Pattern SPECIFIER =
      Pattern.compile("(?:([0-9]+)\\$)?(-*)(?:(\\*)(?:([0-9]+)\\$)?|([0-9]+))?([sIL])");

  private final Arguments arguments;
  private final StringBuilder out = new StringBuilder();
  private int lastUsed;

  private Format(Arguments arguments) {
    this.arguments = arguments;
  }

  static void addTo(Library library) {
    Body.Scalar body = a -> a.orNull(0) == null ? null : new Format(a).filled(a.text(0));
    library.lenient("format(text) text", body);
    library.lenient("format(text, any...) text", body);
  }

  private String filled(String template) {
    Matcher specifier = SPECIFIER.matcher(template);
    int at = 0;
    for (int sign; (sign = template.indexOf('%', at)) >= 0; ) {
      out.append(template, at, sign);
      if (template.startsWith("%%", sign)) {
        out.append('%');
        at = sign + 2;
      } else if (specifier.region(sign + 1, template.length()).lookingAt()) {
        fill(specifier);
        at = specifier.end();
      } else {
        throw ErrorCode.INVALID.because(
            "unrecognized format() specifier at " + Input.quoted(template.substring(sign)));
      }
    }
    return out.append(template, at, template.length()).toString();
  }

  private void fill(Matcher specifier) {
    long width = specifier.group(5) == null ? 0 : number(specifier.group(5));
    if (specifier.group(3) != null) {
      String given = argument(specifier.group(4));
      width = given == null ? 0 : number(given);
      Coercions.inRange(Base.INT4, -width);
    }
    String text = written(argument(specifier.group(1)), specifier.group(6));
    long missing = Math.max(0, Math.abs(width) - Texts.length(text));
    Texts.refuseOverlong(missing);
    arguments.context().require(2 * missing);
    String padding = " ".repeat((int) missing);
    boolean leftAligned = width < 0 || !specifier.group(2).isEmpty();
    Texts.append(out, leftAligned ? text + padding : padding + text, arguments.context());
  }

  private String written(@Nullable String value, String type) {
    if (type.equals("L")) {
      return Quotes.literal(value, arguments.context());
    }
    if (type.equals("s")) {
      return value == null ? "" : value;
    }
    if (value == null) {
      throw ErrorCode.INVALID.because("null values cannot be formatted as an SQL identifier");
    }
    return Quotes.identifier(value, arguments.context());
  }

  /** The argument at a position, or with none the one after the last that was used. */
  private @Nullable String argument(@Nullable String position) {
    lastUsed = position == null ? lastUsed + 1 : number(position);
    if (lastUsed == 0) {
      throw ErrorCode.INVALID.because("format() numbers its arguments from 1, not 0");
    }
    if (lastUsed >= arguments.count()) {
      throw ErrorCode.INVALID.because("too few arguments for format()");
    }
    return Texts.printed(arguments, lastUsed);
  }

  private static int number(String text) {
    return ((Long) Form.of(Type.INT4).parse(text)).intValue();
  }
}

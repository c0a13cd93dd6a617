package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Utf8;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Functions that pad, repeat or replace. */
final class Edits {
  private static final int DROPPED = -1;

  private Edits() {}

  static void addTo(Library library) {
    for (String rest : List.of("", ", text")) {
      library.strict("lpad(text, int4" + rest + ") text", a -> pad(a, true));
      library.strict("rpad(text, int4" + rest + ") text", a -> pad(a, false));
    }
    library.strict("repeat(text, int4) text", Edits::repeat);
    library.strict("replace(text, text, text) text", Edits::replace);
    library.strict("translate(text, text, text) text", Edits::translate);
    library.strict("overlay(text, text, int4) text", Edits::overlay);
    library.strict("overlay(text, text, int4, int4) text", Edits::overlay);
    library.strict("reverse(text) text", a -> new StringBuilder(a.text(0)).reverse().toString());
  }

  private static String pad(Arguments arguments, boolean left) {
    String text = arguments.text(0);
    long length = arguments.whole(1);
    String fill = arguments.count() > 2 ? arguments.text(2) : " ";
    long missing = length - Texts.length(text);
    if (missing <= 0 || fill.isEmpty()) {
      return Texts.between(text, 0, length);
    }
    // PostgreSQL allows for four bytes a character.
    Texts.refuseOverlong(4 * length);
    int each = Texts.length(fill);
    Texts.reserve(text.length() + (missing / each + 1) * fill.length(), arguments.context());
    String padding = fill.repeat((int) (missing / each)) + Texts.between(fill, 0, missing % each);
    return left ? padding + text : text + padding;
  }

  private static String repeat(Arguments arguments) {
    String text = arguments.text(0);
    long times = Math.max(0, arguments.whole(1));
    Texts.refuseOverlong(Utf8.length(text) * times);
    Texts.reserve(text.length() * times, arguments.context());
    return text.repeat((int) times);
  }

  private static String replace(Arguments arguments) {
    String text = arguments.text(0);
    String sought = arguments.text(1);
    Context context = arguments.context();
    if (sought.isEmpty()) {
      return text;
    }
    long count = 0;
    for (int at = 0; (at = Texts.find(text, sought, at, context)) >= 0; at += sought.length()) {
      count++;
    }
    Texts.reserve(text.length() + count * (arguments.text(2).length() - sought.length()), context);
    return count == 0 ? text : text.replace(sought, arguments.text(2));
  }

  private static String translate(Arguments arguments) {
    String text = arguments.text(0);
    Map<Integer, Integer> changes =
        arguments.remembered(List.of(arguments.text(1), arguments.text(2)), Edits::changes);
    Texts.reserve(text.length(), arguments.context());
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .map(c -> changes.getOrDefault(c, c))
        .filter(c -> c != DROPPED)
        .forEach(out::appendCodePoint);
    return out.toString();
  }

  private static Map<Integer, Integer> changes(List<String> fromAndTo) {
    Map<Integer, Integer> changes = new HashMap<>();
    Iterator<Integer> to = fromAndTo.get(1).codePoints().iterator();
    fromAndTo
        .get(0)
        .codePoints()
        .forEach(c -> changes.putIfAbsent(c, to.hasNext() ? to.next() : DROPPED));
    return changes;
  }

  private static String overlay(Arguments arguments) {
    String text = arguments.text(0);
    String placed = arguments.text(1);
    long from = arguments.whole(2);
    if (from <= 0) {
      throw ErrorCode.INVALID.because("negative substring length not allowed");
    }
    long count = arguments.count() > 3 ? arguments.whole(3) : Texts.length(placed);
    long to = Coercions.inRange(Base.INT4, from + count);
    String before = Texts.between(text, 0, from - 1);
    String after = text.substring(Texts.offset(text, to - 1));
    Texts.reserve((long) before.length() + placed.length() + after.length(), arguments.context());
    return before + placed + after;
  }
}

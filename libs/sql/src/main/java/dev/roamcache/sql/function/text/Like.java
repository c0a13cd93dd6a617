package dev.roamcache.sql.function.text;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.predicate.LikePattern;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.function.regex.Alphabet;
import dev.roamcache.sql.function.regex.Regex;
import dev.roamcache.sql.type.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** LIKE and ILIKE, and one pattern of theirs. */
final class Like {
  /** {@link LikePattern} cannot be cancelled, so it gets only what it is sure to finish soon. */
  private static final long MOST_UNWATCHED_STEPS = 1 << 24;

  /** The pattern, without a last backslash that escapes nothing. */
  private final String pattern;

  private final boolean dangles;
  private final LikePattern quick;
  private @Nullable Regex watched;

  private Like(String written) {
    dangles = endsInEscape(written, written.length());
    pattern = dangles ? written.substring(0, written.length() - 1) : written;
    quick = LikePattern.of(pattern);
  }

  static void addTo(Library library) {
    for (String subject : List.of("text", "bpchar")) {
      String rest = "(" + subject + ", text) bool";
      library.strict("~~" + rest, Like::like);
      library.strict("!~~" + rest, a -> !like(a));
      library.strict("~~*" + rest, Like::ilike);
      library.strict("!~~*" + rest, a -> !ilike(a));
    }
    library.strict("like_escape(text, text) text", Like::withBackslashes);
  }

  private static boolean like(Arguments a) {
    return a.remembered(a.text(1), Like::new).matches(a.text(0), a.context());
  }

  private static boolean ilike(Arguments a) {
    Like lowered = a.remembered(a.text(1), pattern -> new Like(Cases.lower(pattern, a)));
    return lowered.matches(Cases.lower(a.text(0), a), a.context());
  }

  private static boolean endsInEscape(String pattern, int end) {
    int start = end;
    while (start > 0 && pattern.charAt(start - 1) == '\\') {
      start--;
    }
    return (end - start) % 2 == 1;
  }

  private boolean matches(String text, Context context) {
    if (dangles) {
      if (reachesEnd(text, context)) {
        throw ErrorCode.INVALID.because("LIKE pattern must not end with escape character");
      }
      return false;
    }
    long steps = (long) text.length() * pattern.length();
    if (steps <= MOST_UNWATCHED_STEPS) {
      Texts.scanned(steps, context);
      return quick.matches(text);
    }
    watched = watched == null ? asRegex() : watched;
    return watched.in(text, context).next();
  }

  /**
   * PostgreSQL complains of a last backslash only if it gets there: with text left over, or in a
   * run of wildcards that it entered at a percent sign with text left over.
   */
  private boolean reachesEnd(String text, Context context) {
    int run = pattern.length();
    while (run > 0 && "%_".indexOf(pattern.charAt(run - 1)) >= 0) {
      run--;
    }
    run += endsInEscape(pattern, run) ? 1 : 0;
    return new Like(pattern + (pattern.indexOf("%_", run) >= 0 ? "%" : "_%"))
        .matches(text, context);
  }

  private Regex asRegex() {
    StringBuilder regex = new StringBuilder("^");
    for (int at = 0; at < pattern.length(); at++) {
      char c = pattern.charAt(at);
      if (c == '%' || c == '_') {
        regex.append(c == '%' ? ".*" : ".");
      } else {
        char plain = c == '\\' ? pattern.charAt(++at) : c;
        regex.append(plain < 0x80 && Utf8.digit(plain, 36) < 0 ? "\\" : "").append(plain);
      }
    }
    return new Regex(regex.append('$').toString(), "", Alphabet.ASCII);
  }

  /** The character of an ESCAPE clause, or -1 for none. */
  static int escapeCharacter(String escape) {
    if (Texts.length(escape) > 1) {
      throw ErrorCode.INVALID.because("an escape string must be empty or one character");
    }
    return escape.isEmpty() ? -1 : escape.codePointAt(0);
  }

  private static String withBackslashes(Arguments arguments) {
    String pattern = arguments.text(0);
    int escape = escapeCharacter(arguments.text(1));
    Texts.reserve(2L * pattern.length(), arguments.context());
    StringBuilder out = new StringBuilder();
    boolean escaped = false;
    for (int at = 0; at < pattern.length(); ) {
      int c = pattern.codePointAt(at);
      at += Character.charCount(c);
      if (!escaped && (c == escape || c == '\\')) {
        out.append(c == escape ? "\\" : "\\\\");
      } else {
        out.appendCodePoint(c);
      }
      escaped = !escaped && c == escape;
    }
    return out.toString();
  }
}

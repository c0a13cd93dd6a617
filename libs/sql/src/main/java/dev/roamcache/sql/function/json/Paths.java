package dev.roamcache.sql.function.json;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.function.Arguments;
import dev.roamcache.sql.function.Library;
import dev.roamcache.sql.type.SqlArray;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ways in which a call names a place in a document. */
final class Paths {
  private static final Pattern INTEGER = Pattern.compile("[ \\t-\\r]*+([-+]?[0-9]++)");

  /** Follows steps, each a key or an index, from a document of the call's first argument. */
  @FunctionalInterface
  interface Follower {
    @Nullable Object follow(Arguments arguments, List<String> path, boolean asText);
  }

  private Paths() {}

  /** Declares the operators and functions that follow a whole path. */
  static void addTo(Library library, String type, Follower follower) {
    for (boolean asText : new boolean[] {false, true}) {
      String result = asText ? "text" : type;
      library.strict(
          (asText ? "#>>(" : "#>(") + type + ", text[]) " + result,
          a -> {
            List<@Nullable Object> steps = ((SqlArray) a.value(1)).items();
            return steps.stream().anyMatch(Objects::isNull)
                ? null
                : follower.follow(a, steps.stream().map(step -> (String) step).toList(), asText);
          });
      library.strict(
          type
              + (asText ? "_extract_path_text(" : "_extract_path(")
              + type
              + ", text...) "
              + result,
          a ->
              follower.follow(a, IntStream.range(1, a.count()).mapToObj(a::text).toList(), asText));
    }
  }

  /** The index that a step spells, or null. */
  static @Nullable Integer index(String step) {
    Matcher digits = INTEGER.matcher(step);
    try {
      return digits.matches() ? Integer.valueOf(digits.group(1)) : null;
    } catch (NumberFormatException tooLarge) {
      return null;
    }
  }

  /** An element by an index that counts from the end if it is negative, or null. */
  static <T> @Nullable T element(List<T> elements, @Nullable Integer index) {
    int at = index == null ? -1 : index < 0 ? index + elements.size() : index;
    return at >= 0 && at < elements.size() ? elements.get(at) : null;
  }

  /** PostgreSQL's complaint that a function was given the wrong kind of document. */
  static Failure wrongKind(String doing, String kind) {
    String what = kind.equals("object") || kind.equals("array") ? "an " + kind : "a scalar";
    return ErrorCode.INVALID.because("cannot " + doing + " " + what);
  }
}

package dev.roamcache.broadcast.air;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The part of a resource that a {@code Range} header asks for: from {@code start} up to {@code
 * end}.
 */
record ByteRange(int start, int end) {
  private static final Pattern ONE_RANGE = Pattern.compile("bytes=(\\d{1,18})?-(\\d{1,18})?");

  /** Nothing for a header that is absent or not one range, which HTTP lets a server ignore. */
  static Optional<ByteRange> of(@Nullable String header, int length) {
    Matcher range = ONE_RANGE.matcher(header == null ? "" : header.strip());
    if (!range.matches() || (range.group(1) == null && range.group(2) == null)) {
      return Optional.empty();
    }
    if (range.group(1) == null) {
      return Optional.of(
          new ByteRange((int) Math.max(0, length - Long.parseLong(range.group(2))), length));
    }
    long first = Long.parseLong(range.group(1));
    long last = range.group(2) == null ? length : Long.parseLong(range.group(2));
    return Optional.of(
        new ByteRange((int) Math.min(first, length), (int) Math.min(last + 1, length)));
  }

  boolean satisfiable() {
    return start < end;
  }
}

package dev.roamcache.protocol.value;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row's identity within its table: equal keys have equal text, however they were spelled. */
public record RowKey(String text) {
  private static final char SEPARATOR = '\u001f';

  /** Joins the normal forms of a key's values. */
  public static RowKey of(List<String> parts) {
    if (parts.size() == 1) {
      return new RowKey(parts.get(0));
    }
    StringBuilder text = new StringBuilder();
    for (String part : parts) {
      text.append(part.length()).append(SEPARATOR).append(part);
    }
    return new RowKey(text.toString());
  }

  /** The values that {@link #of} joined, for a key of this many columns. */
  public List<String> parts(int count) {
    if (count == 1) {
      return List.of(text);
    }
    List<String> parts = new ArrayList<>(count);
    for (int at = 0; at < text.length(); ) {
      int start = text.indexOf(SEPARATOR, at) + 1;
      at = start + Integer.parseInt(text.substring(at, Math.max(at, start - 1)));
      parts.add(text.substring(start, Math.min(at, text.length())));
    }
    return parts;
  }

  // Written out, since a record's own go through method handles, which are slow until optimised.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowKey key && text.equals(key.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }
}

package dev.roamcache.model.value;

import java.util.List;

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
}

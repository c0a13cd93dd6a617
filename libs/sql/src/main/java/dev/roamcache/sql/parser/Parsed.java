package dev.roamcache.sql.parser;

import java.util.List;

/** A statement with its own text and its placeholders. */
public record Parsed(Syntax syntax, String text, List<Placeholder> placeholders) {
  /** How many values it takes. */
  public int parameters() {
    int count = 0;
    for (Placeholder each : placeholders) {
      count = Math.max(count, each.parameter() + 1);
    }
    return count;
  }

  public boolean givesRows() {
    return syntax instanceof Query
        || syntax instanceof Syntax.Explain
        || (syntax instanceof Syntax.Write write && !write.target().returning().isEmpty());
  }
}

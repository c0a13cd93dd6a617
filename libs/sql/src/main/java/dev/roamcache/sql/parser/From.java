package dev.roamcache.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry of FROM as written. */
public sealed interface From {
  /** A new name for an entry, and for its first columns. */
  record Alias(Name name, List<Name> columns) {}

  /** A table, or an entry of WITH. */
  record Stored(TableName name, @Nullable Alias alias) implements From {}

  record Derived(Query query, boolean lateral, @Nullable Alias alias) implements From {}

  record Generated(Term.Call call, boolean ordinality, @Nullable Alias alias) implements From {}

  record Joined(
      Kind kind, From left, From right, @Nullable Term on, List<Name> using, boolean natural)
      implements From {}

  /** A join in parentheses, under a name of its own. */
  record Renamed(From join, Alias alias) implements From {}

  enum Kind {
    INNER,
    LEFT,
    RIGHT,
    FULL
  }
}

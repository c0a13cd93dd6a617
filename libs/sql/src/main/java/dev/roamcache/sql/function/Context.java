package dev.roamcache.sql.function;

/** What a running statement offers to a function, and asks of it. */
public interface Context {
  /** When the statement began, as a {@code timestamptz}. */
  long now();

  /** Counts steps of a loop that could be long. Fails if the statement is late or cancelled. */
  void work(long steps);

  /** Fails unless a value of this many bytes fits in memory. Ask before making a large one. */
  void require(long bytes);

  /** Counts bytes that an aggregate keeps. Fails if the statement has too many. */
  void hold(long bytes);
}

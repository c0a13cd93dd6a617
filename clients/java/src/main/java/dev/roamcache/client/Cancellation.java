package dev.roamcache.client;

/** Ends the statements that run under it, from any thread. See {@link QueryLimits}. */
public final class Cancellation {
  private volatile boolean cancelled;

  /**
   * Makes a running statement, and any later one, fail as {@code cancelled}. It cannot be undone.
   */
  public void cancel() {
    cancelled = true;
  }

  /** Whether {@link #cancel()} has been called. */
  public boolean isCancelled() {
    return cancelled;
  }
}

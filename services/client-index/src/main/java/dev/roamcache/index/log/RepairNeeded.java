package dev.roamcache.index.log;

import java.util.Set;

/** The queues cannot serve a store. The message says why, and is sent to the device. */
public final class RepairNeeded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Set<String> abandoned;

  public RepairNeeded(String cause) {
    this(cause, Set.of());
  }

  /** For tables whose queues are complete, but are not to be read for this store. */
  public RepairNeeded(String cause, Set<String> abandoned) {
    super(cause, null, false, false);
    this.abandoned = abandoned;
  }

  /** The store's segments of these tables must start anew, or it would not repair them. */
  public Set<String> abandoned() {
    return abandoned;
  }
}

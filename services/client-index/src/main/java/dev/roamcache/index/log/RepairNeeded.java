package dev.roamcache.index.log;

/** The queues cannot serve a store. The message says why, and is sent to the device. */
public final class RepairNeeded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RepairNeeded(String cause) {
    super(cause, null, false, false);
  }
}

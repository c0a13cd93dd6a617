package dev.roamcache.simulator.scenario;

import java.util.Locale;

/** What a device does. A scenario's mix weighs the first five; the link pattern causes the rest. */
public enum Operation {
  /** Queries its region's tasks by status. */
  SLICE,
  /** Reads one of its region's tasks by key. */
  KEY,
  /** Reads a document by key. No cache description covers documents, so hoarding must. */
  DOCUMENT,
  /** Reads a price by key, through the channel if it is tuned in. */
  PRICE,
  /** Changes a task and its own tally in one transaction. */
  WRITE,
  START,
  DISCONNECT,
  RECONNECT;

  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }
}

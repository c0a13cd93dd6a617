package dev.roamcache.client;

import dev.roamcache.core.device.Device;
import dev.roamcache.core.link.Traffic;

/** Counts since the cache was opened. */
public final class Stats {
  private final long pending;
  private final long bytesDown;
  private final long bytesUp;
  private final long rowsDown;
  private final long segments;
  private final long storedBytes;
  private final long queries;

  Stats(Device device) {
    Traffic traffic = device.api().traffic();
    bytesDown = traffic.bytesDown().get();
    bytesUp = traffic.bytesUp().get();
    rowsDown = traffic.rowsDown().get();
    pending = device.log().pending();
    segments = device.replica().held().size();
    storedBytes = device.replica().rowBytes();
    queries = device.queries().runs();
  }

  /** Tentative transactions that await their outcome. */
  public long pending() {
    return pending;
  }

  /** HTTP body bytes received, as they travelled. */
  public long bytesDown() {
    return bytesDown;
  }

  /** HTTP body bytes sent, as they travelled. */
  public long bytesUp() {
    return bytesUp;
  }

  /** Rows received. A statement replayed on the device counts for none. */
  public long rowsDown() {
    return rowsDown;
  }

  /** Segments held now. */
  public long segments() {
    return segments;
  }

  /** Bytes of rows held now, as the budget counts them. */
  public long storedBytes() {
    return storedBytes;
  }

  /** Queries run outside transactions, each run of a live query among them. */
  public long queries() {
    return queries;
  }
}

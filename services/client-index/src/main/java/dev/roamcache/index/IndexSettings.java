package dev.roamcache.index;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** How much the client index keeps, and for how long. */
@ConfigMapping(prefix = "roamcache.index")
public interface IndexSettings {
  /** How long a change stays in the queues. A device that is away longer repairs its cache. */
  @WithDefault("7d")
  Duration queueRetention();

  /** The most that all queues hold together. The oldest changes go first. */
  @WithDefault("2G")
  MemorySize queueSize();

  /** How long a store that does not call keeps its segments. */
  @WithDefault("90d")
  Duration deviceRetention();

  /** How often queues are expired, and the positions of stores are saved. */
  @WithDefault("30s")
  Duration maintenanceInterval();

  /** The memory for the latest changes, from which devices that keep up are served. */
  @WithDefault("16M")
  MemorySize tailSize();

  /**
   * The pushes a second that a replica spends on devices whose rows change more than once a second.
   * Past that their changes gather, for 300 ms at most.
   */
  @WithDefault("300")
  int busyPushRate();

  /** The stores that one device may have. One more replaces the one unused for longest. */
  @WithDefault("16")
  int storesPerDevice();

  /** The memory that one device's segments may take. */
  @WithDefault("24M")
  MemorySize deviceSegmentMemory();

  /** The memory for the segments of one replica's waiting devices. Raise it with the heap. */
  @WithDefault("128M")
  MemorySize segmentMemory();

  /**
   * A store repairs a table rather than sift more stored entries than this for a few of its own.
   */
  @WithDefault("50000")
  int scanLimit();
}

package dev.roamcache.model.air.message;

import dev.roamcache.model.air.Bulletin;
import dev.roamcache.model.wire.Omissible;
import org.jspecify.annotations.Nullable;

/** A record of the {@code reports} topic. Without a bulletin it says that the channel is gone. */
public record ReportRecord(
    int version, ChannelPlan channel, @Omissible @Nullable Bulletin bulletin) {
  public static final int VERSION = 1;
}

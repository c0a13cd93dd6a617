package dev.roamcache.broadcast.sending;

import dev.roamcache.broadcast.air.AirMeters;
import dev.roamcache.broadcast.air.LiveStreams;
import dev.roamcache.broadcast.store.AirStore;
import dev.roamcache.kit.loops.Loops;
import dev.roamcache.kit.masterdata.MasterData;
import dev.roamcache.kit.masterdata.MasterDataCalls;
import dev.roamcache.protocol.air.ChannelPlan;
import dev.roamcache.protocol.air.ItemId;
import dev.roamcache.protocol.air.Lookup;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.transmitter.CycleWriter;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** What all broadcasters share. */
@Singleton
final class BroadcastContext {
  private static final int COMPOSERS = 4;

  final AirStore store;
  final LiveStreams live;
  final AirMeters meters;
  final Loops loops;
  final ScheduledExecutorService composers = Executors.newScheduledThreadPool(COMPOSERS);
  private final MasterDataCalls invalidation;

  BroadcastContext(
      AirStore store,
      LiveStreams live,
      AirMeters meters,
      Loops loops,
      MasterData calls,
      @ConfigProperty(
              name = "roamcache.invalidation.url",
              defaultValue = "http://invalidation:8080")
          String url) {
    this.store = store;
    this.live = live;
    this.meters = meters;
    this.loops = loops;
    this.invalidation = calls.asServiceAt(url);
  }

  /** The values of items; nothing if the channel has been deleted. */
  Optional<Lookup.Reply> lookUp(ChannelPlan channel, List<ItemId> items) {
    // Twice a cycle's room, since a message is wordier than a bucket.
    int enough = 2 * new CycleWriter(channel.settings()).capacity();
    String path = "/v1/channels/" + channel.name() + "/lookups";
    try {
      return Optional.of(invalidation.post(path, new Lookup(items, enough), Lookup.Reply.class));
    } catch (Failure e) {
      if (e.code() != ErrorCode.NOT_FOUND) {
        throw e;
      }
      return Optional.empty();
    }
  }

  void stop(@Observes ShutdownEvent event) {
    composers.shutdownNow();
  }
}

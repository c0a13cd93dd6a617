package dev.roamcache.index.registry;

import dev.roamcache.index.queue.Queues;
import dev.roamcache.kit.access.Caller;
import dev.roamcache.protocol.wire.Amendment;
import dev.roamcache.protocol.wire.Holding;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.server.table.PublishedTable;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a store's new holding against the caller's token and the limits, and records it. */
@Singleton
public final class SegmentRegistry {
  private final Definitions definitions;
  private final HoldingWriter writer;
  private final Queues queues;
  private final RegistrationCache registrations;

  SegmentRegistry(
      Definitions definitions,
      HoldingWriter writer,
      Queues queues,
      RegistrationCache registrations) {
    this.definitions = definitions;
    this.writer = writer;
    this.queues = queues;
    this.registrations = registrations;
  }

  /**
   * Replaces what a store holds.
   *
   * @param lastFloor the highest floor that a device may have been told of, which the answer must
   *     reflect
   */
  public Holding.Reply register(Caller caller, Holding holding, LogPosition lastFloor) {
    StoreKey key = StoreKey.of(caller, holding.store());
    StoreLimits.requireFew(holding.keep().size() + holding.add().size());
    Holding.Reply reply =
        writer.replace(key, holding.keep(), checked(caller, holding.add(), lastFloor));
    registrations.doubt(key);
    return reply;
  }

  /** Changes what a store holds, at a cost that does not grow with the segments that stay. */
  public Holding.Reply amend(Caller caller, Amendment amendment, LogPosition lastFloor) {
    StoreKey key = StoreKey.of(caller, amendment.store());
    StoreLimits.requireFew(Math.max(amendment.drop().size(), amendment.add().size()));
    Holding.Reply reply =
        writer.amend(
            key,
            amendment.holding(),
            amendment.drop(),
            checked(caller, amendment.add(), lastFloor));
    registrations.doubt(key);
    return reply;
  }

  /** Has a store's segments of these tables start at a later position, so that it repairs them. */
  public void restart(StoreKey key, Set<String> tables, LogPosition from) {
    writer.restart(key, tables, from);
  }

  private Additions checked(Caller caller, List<Segment> segments, LogPosition lastFloor) {
    queues.await(lastFloor);
    Map<String, PublishedTable> tables = new HashMap<>();
    return new Additions(definitions.checked(segments, caller.claims(), tables), tables);
  }
}

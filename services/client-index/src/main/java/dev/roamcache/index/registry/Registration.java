package dev.roamcache.index.registry;

import dev.roamcache.index.log.Floor;
import dev.roamcache.index.log.RepairNeeded;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.kit.access.Caller;
import dev.roamcache.model.wire.SegmentId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a store has registered, as a replica keeps it in memory. */
public final class Registration {
  /**
   * One registered segment.
   *
   * @param segment null if it is gone, for the floor's cause
   */
  record Held(SegmentId id, String table, @Nullable CompiledSegment segment, Floor floor) {}

  /** The last answer for a request that skips and loads nothing, as nearly all do. */
  private record Usual(String token, Interest interest) {}

  private final String holding;
  private final List<Held> held;
  private volatile @Nullable Usual usual;

  Registration(String holding, List<Held> held) {
    this.holding = holding;
    this.held = held;
  }

  public String holding() {
    return holding;
  }

  boolean holds(String table) {
    return held.stream().anyMatch(one -> one.table.equals(table));
  }

  int size() {
    return held.size();
  }

  /**
   * What a request is to be sent changes of.
   *
   * @throws RepairNeeded if a segment is gone, or the caller's token no longer gives its view
   */
  public Interest interest(Caller caller, List<SegmentId> skip, List<SegmentId> loading) {
    if (!skip.isEmpty() || !loading.isEmpty()) {
      return select(caller, new HashSet<>(skip), new HashSet<>(loading));
    }
    Usual last = usual;
    if (last == null || !last.token.equals(caller.token())) {
      last = new Usual(caller.token(), select(caller, Set.of(), Set.of()));
      usual = last;
    }
    return last.interest;
  }

  private Interest select(Caller caller, Set<SegmentId> skip, Set<SegmentId> loading) {
    List<CompiledSegment> segments = new ArrayList<>();
    Set<String> checked = new HashSet<>();
    Floor floor = Floor.NONE;
    for (Held one : held) {
      if (skip.contains(one.id)) {
        continue;
      }
      CompiledSegment segment = one.segment;
      if (segment == null) {
        throw new RepairNeeded(one.floor.cause());
      }
      if (checked.add(segment.view() + one.table)
          && !Views.gives(segment.published(), caller, segment.view())) {
        throw new RepairNeeded(
            "the token gives other access to table "
                + one.table
                + " than its segments were made for");
      }
      segments.add(segment);
      floor = floor.max(one.floor);
    }
    return Interest.of(segments, loading, floor);
  }
}

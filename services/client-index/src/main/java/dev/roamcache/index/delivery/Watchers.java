package dev.roamcache.index.delivery;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.index.log.Address;
import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.Floor;
import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.registry.StoreKey;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.segment.Matcher;
import dev.roamcache.protocol.matching.Difference;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.change.Change;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The waiting devices of this replica, indexed by their segments, so that a change wakes only those
 * that it touches. For each it also knows which transactions those were, so that the device can
 * pass the others without reading. Thread-safe.
 *
 * <p>A watch lingers for a while after its wait has ended. The store's next one takes it over, and
 * indexes only the segments that differ.
 */
final class Watchers implements Sequencer.Sink {
  /** A device that is further behind than this reads all of the log until it has caught up. */
  private static final int MOST_TOUCHES = 128;

  private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** A watch needs this many times its weight free, so heavy ones leave room for light ones. */
  private static final int HEADROOM = 4;

  /** What each watch on a segment adds to the segment's own weight. */
  private static final int MEMBER_BYTES = 64;

  private static final Runnable NOBODY = () -> {};

  /** A transaction that touched a device, and the one before it in the log. */
  private record Touch(LogPosition position, LogPosition previous) {}

  /** One device's wait. */
  static final class Watch {
    private final StoreKey store;
    private List<CompiledSegment> segments = List.of();
    private Runnable wake = NOBODY;
    private long endedAt;

    /** Every touch after {@link #knownFrom}. */
    private final Deque<Touch> touches = new ArrayDeque<>(2);

    private LogPosition knownFrom = LogPosition.START;

    private Watch(StoreKey store) {
      this.store = store;
    }

    private void forgetOldest() {
      knownFrom = touches.remove().position();
    }
  }

  /** The watches on one segment. */
  private static final class Audience {
    final Set<Watch> watches = new HashSet<>(2);
    LogPosition lastTouch = LogPosition.START;
  }

  @GuardedBy("this")
  private final Matcher<Audience> matcher = new Matcher<>();

  @GuardedBy("this")
  private final Set<Watch> all = new HashSet<>();

  @GuardedBy("this")
  private final Map<Runnable, LogPosition> awaited = new HashMap<>();

  @GuardedBy("this")
  private Set<Watch> due = new HashSet<>();

  /** In the order in which their waits ended. */
  @GuardedBy("this")
  private final Map<StoreKey, Watch> lingering = new LinkedHashMap<>();

  private final long capacity;
  private final LongSupplier nanoClock;
  private final AtomicLong weight = new AtomicLong();
  private volatile LogPosition head;

  // These two are under the lock as well, but callbacks use them, where no check can follow it.
  private List<Watch> touched = new ArrayList<>();
  private LogPosition begun;

  /** Watchers whose segments may take {@code capacity} bytes of memory. */
  Watchers(Sequencer.State start, long capacity, LongSupplier nanoClock) {
    this.capacity = capacity;
    this.nanoClock = nanoClock;
    head = start.head();
    begun = start.end().position();
  }

  /** The last complete transaction. */
  LogPosition head() {
    return head;
  }

  /** About how many bytes of memory the watched segments take. */
  long weight() {
    return weight.get();
  }

  /** Null if there is no room for the segments. */
  synchronized @Nullable Watch watch(
      StoreKey store, List<CompiledSegment> segments, Runnable wake) {
    long room = capacity - HEADROOM * segments.stream().mapToLong(CompiledSegment::weight).sum();
    dropLingering(oldest -> weight.get() > room && room >= 0);
    if (weight.get() > room) {
      return null;
    }
    Watch earlier = lingering.remove(store);
    Watch watch = earlier != null ? earlier : new Watch(store);
    watch.wake = wake;
    watch.touches.clear();
    watch.knownFrom = begun;
    all.add(watch);
    index(watch, segments);
    if (!head.reaches(begun)) {
      // What has passed of the open transaction may have touched it.
      touched.add(watch);
    }
    return watch;
  }

  synchronized void unwatch(Watch watch) {
    watch.wake = NOBODY;
    watch.endedAt = nanoClock.getAsLong();
    Watch earlier = lingering.remove(watch.store);
    lingering.put(watch.store, watch);
    if (earlier != null) {
      drop(earlier);
    }
  }

  /** Drops the watches that no store has come back for. */
  synchronized void sweep() {
    long now = nanoClock.getAsLong();
    dropLingering(oldest -> now - oldest.endedAt > LINGER_NANOS);
  }

  @GuardedBy("this")
  private void dropLingering(Predicate<Watch> due) {
    for (Iterator<Watch> watches = lingering.values().iterator(); watches.hasNext(); ) {
      Watch oldest = watches.next();
      if (!due.test(oldest)) {
        return;
      }
      watches.remove();
      drop(oldest);
    }
  }

  @GuardedBy("this")
  private void drop(Watch watch) {
    all.remove(watch);
    index(watch, List.of());
  }

  @GuardedBy("this")
  private void index(Watch watch, List<CompiledSegment> segments) {
    Difference<CompiledSegment> change = Difference.between(watch.segments, segments);
    weight.addAndGet((long) MEMBER_BYTES * (segments.size() - watch.segments.size()));
    watch.segments = segments;
    for (CompiledSegment segment : change.removed()) {
      if (matcher.removeIf(
          segment, audience -> audience.watches.remove(watch) && audience.watches.isEmpty())) {
        weight.addAndGet(-segment.weight());
      }
    }
    for (CompiledSegment segment : change.added()) {
      Audience audience = matcher.computeIfAbsent(segment, Audience::new);
      weight.addAndGet(audience.watches.isEmpty() ? segment.weight() : 0);
      audience.watches.add(watch);
    }
  }

  /** What has and has not touched a device that has read the log up to an address. */
  synchronized Quiet ahead(Watch watch, Address read) {
    while (!watch.touches.isEmpty() && read.reaches(watch.touches.element().position())) {
      watch.forgetOldest();
    }
    return new Quiet(
        watch.knownFrom,
        watch.touches.isEmpty() ? head : watch.touches.element().previous(),
        head,
        watch.touches.stream().map(Touch::position).toList());
  }

  /** Arranges a wake for when the head reaches a position. False if it already has. */
  synchronized boolean await(LogPosition position, Runnable wake) {
    if (head.reaches(position)) {
      return false;
    }
    awaited.put(wake, position);
    return true;
  }

  synchronized void stopAwaiting(Runnable wake) {
    awaited.remove(wake);
  }

  @Override
  public synchronized void append(Entry entry) {
    begun = entry.position();
    boolean matched =
        entry.change() instanceof Change.Rows
            && !matcher.isForeign(entry)
            && matcher.forEachRow(entry, audiences -> audiences.forEach(this::touch));
    if (!matched) {
      matcher.all(entry).forEach(this::touch);
    }
  }

  @Override
  public synchronized void commit(LogPosition position) {
    head = position;
    begun = position;
    if (!touched.isEmpty()) {
      due.addAll(touched);
      touched = new ArrayList<>();
    }
  }

  @Override
  public synchronized void lose(Floor floor) {
    begun = floor.position();
    all.forEach(this::touch);
    commit(floor.position());
  }

  /** Wakes all who have something new. */
  void wake() {
    List<Runnable> wakes = new ArrayList<>();
    synchronized (this) {
      if (!due.isEmpty()) {
        due.forEach(watch -> wakes.add(watch.wake));
        due = new HashSet<>();
      }
      awaited
          .entrySet()
          .removeIf(wait -> head.reaches(wait.getValue()) && wakes.add(wait.getKey()));
    }
    wakes.forEach(Runnable::run);
  }

  private void touch(Audience audience) {
    if (!audience.lastTouch.equals(begun)) {
      audience.lastTouch = begun;
      audience.watches.forEach(this::touch);
    }
  }

  private void touch(Watch watch) {
    LogPosition last =
        watch.touches.isEmpty() ? watch.knownFrom : watch.touches.getLast().position();
    if (!last.reaches(begun)) {
      watch.touches.add(new Touch(begun, head));
      if (watch.touches.size() > MOST_TOUCHES) {
        watch.forgetOldest();
      }
    }
    touched.add(watch);
  }
}

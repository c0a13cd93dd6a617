package dev.roamcache.index.delivery;

import dev.roamcache.index.log.Entry;
import dev.roamcache.index.log.Floor;
import dev.roamcache.index.log.Sequencer;
import dev.roamcache.index.segment.CompiledSegment;
import dev.roamcache.index.segment.Matcher;
import dev.roamcache.model.change.Change;
import dev.roamcache.model.change.LogPosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The waiting devices of this replica, indexed by their segments, so that a change wakes only those
 * that it touches. For each it also knows a stretch of the log that did not touch it, which the
 * device can then pass without reading. Thread-safe.
 */
final class Watchers implements Sequencer.Sink {
  /** One device's wait. */
  static final class Watch {
    private final List<CompiledSegment> segments;
    private final Runnable wake;
    private LogPosition quietFrom;
    private @Nullable LogPosition quietTo;
    private LogPosition lastTouch;

    private Watch(List<CompiledSegment> segments, Runnable wake, LogPosition from) {
      this.segments = segments;
      this.wake = wake;
      this.quietFrom = from;
      this.lastTouch = from;
    }
  }

  /** No transaction after {@code from}, up to {@code to}, touched the device. */
  record Quiet(LogPosition from, LogPosition to, LogPosition head) {}

  /** The watches on one segment. */
  private static final class Audience {
    final Set<Watch> watches = new HashSet<>(2);
    LogPosition lastTouch = LogPosition.START;
  }

  private final Matcher<Audience> matcher = new Matcher<>();
  private final Set<Watch> all = new HashSet<>();
  private final Map<Runnable, LogPosition> awaited = new HashMap<>();
  private List<Watch> touched = new ArrayList<>();
  private Set<Watch> due = new HashSet<>();
  private volatile LogPosition head;
  private LogPosition begun;

  Watchers(Sequencer.State start) {
    head = start.head();
    begun = start.end().position();
  }

  /** The last complete transaction. */
  LogPosition head() {
    return head;
  }

  synchronized Watch watch(List<CompiledSegment> segments, Runnable wake) {
    Watch watch = new Watch(segments, wake, begun);
    all.add(watch);
    segments.forEach(segment -> matcher.computeIfAbsent(segment, Audience::new).watches.add(watch));
    if (!head.reaches(begun)) {
      // What has passed of the open transaction may have touched it.
      touched.add(watch);
    }
    return watch;
  }

  synchronized void unwatch(Watch watch) {
    all.remove(watch);
    for (CompiledSegment segment : watch.segments) {
      matcher.removeIf(
          segment, audience -> audience.watches.remove(watch) && audience.watches.isEmpty());
    }
  }

  /** The first quiet stretch since the last call. */
  synchronized Quiet take(Watch watch) {
    Quiet quiet = new Quiet(watch.quietFrom, watch.quietTo == null ? head : watch.quietTo, head);
    watch.quietFrom = watch.lastTouch;
    watch.quietTo = null;
    return quiet;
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

  /** Wakes all who have something new, and says how many devices changes woke. */
  int wake() {
    List<Runnable> wakes = new ArrayList<>();
    int woken;
    synchronized (this) {
      woken = due.size();
      if (woken > 0) {
        due.forEach(watch -> wakes.add(watch.wake));
        due = new HashSet<>();
      }
      awaited
          .entrySet()
          .removeIf(wait -> head.reaches(wait.getValue()) && wakes.add(wait.getKey()));
    }
    wakes.forEach(Runnable::run);
    return woken;
  }

  private void touch(Audience audience) {
    if (!audience.lastTouch.equals(begun)) {
      audience.lastTouch = begun;
      audience.watches.forEach(this::touch);
    }
  }

  private void touch(Watch watch) {
    if (watch.quietTo == null) {
      watch.quietTo = head;
    }
    watch.lastTouch = begun;
    touched.add(watch);
  }
}

package dev.roamcache.broadcast.sending;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.roamcache.broadcast.store.BroadcastScope;
import dev.roamcache.kit.loops.Loop;
import dev.roamcache.protocol.air.Bulletin;
import dev.roamcache.protocol.air.ChannelPlan;
import dev.roamcache.protocol.air.ItemId;
import dev.roamcache.protocol.air.Lookup;
import dev.roamcache.protocol.air.Notice;
import dev.roamcache.protocol.air.Wanted;
import dev.roamcache.protocol.cycle.Layout;
import dev.roamcache.transmitter.Cycle;
import dev.roamcache.transmitter.RequestQueue;
import dev.roamcache.transmitter.Transmitter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/**
 * One channel's transmitter, in the replica that has its partition. Reports leave on the thread
 * that brings them; cycles are made on another, so that a slow look-up delays no report.
 */
final class Broadcaster {
  private static final Logger LOG = Logger.getLogger(Broadcaster.class);
  private static final long TICK_MILLIS = 10;
  private static final long RETRY_MILLIS = 500;

  private final BroadcastContext context;
  private final String name;
  private final Loop loop;
  private final Consumer<Broadcaster> whenDeleted;

  @GuardedBy("this")
  private BroadcastScope scope;

  @GuardedBy("this")
  private Transmitter transmitter;

  @GuardedBy("this")
  private boolean scheduled;

  @GuardedBy("this")
  private boolean closed;

  Broadcaster(
      BroadcastContext context,
      BroadcastScope scope,
      List<RequestQueue.Waiting> backlog,
      Consumer<Broadcaster> whenDeleted) {
    this.context = context;
    this.whenDeleted = whenDeleted;
    this.name = scope.plan().name();
    this.loop = context.loops.retrying("station");
    this.scope = scope;
    this.transmitter = transmitter(scope, backlog);
  }

  private static Transmitter transmitter(BroadcastScope scope, List<RequestQueue.Waiting> backlog) {
    return new Transmitter(
        scope.plan().settings(), () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()), backlog);
  }

  synchronized void hear(ChannelPlan plan, Bulletin bulletin) {
    if (scope.supersedes(bulletin.report())) {
      return;
    }
    BroadcastScope next = BroadcastScope.after(scope, plan, bulletin.report());
    if (!next.equals(scope)) {
      context.store.changeScope(next);
      transmitter = transmitter(next, transmitter.requests().backlog());
      scope = next;
    }
    transmitter.accept(bulletin);
    sendReports();
    wake(0);
  }

  synchronized void request(Wanted wanted) {
    RequestQueue queue = transmitter.requests();
    context.meters.dropped(
        wanted.items().stream().distinct().filter(id -> !queue.request(id)).count());
    wake(0);
  }

  synchronized void close() {
    closed = true;
  }

  @GuardedBy("this")
  private void sendReports() {
    for (Bulletin bulletin : transmitter.reports()) {
      context.live.announce(
          name, ReportNotices.of(bulletin, frame -> context.store.add(name, frame)));
    }
  }

  private synchronized void wake(long delayMillis) {
    if (!scheduled && !closed && transmitter.busy() && !context.composers.isShutdown()) {
      scheduled = true;
      context.composers.schedule(this::work, delayMillis, TimeUnit.MILLISECONDS);
    }
  }

  private void work() {
    long pause = TICK_MILLIS;
    try {
      BroadcastScope plannedUnder;
      List<ItemId> plan;
      synchronized (this) {
        sendReports();
        plannedUnder = scope;
        plan = transmitter.plan();
      }
      if (!plan.isEmpty()) {
        context
            .lookUp(plannedUnder.plan(), plan)
            .ifPresentOrElse(
                values -> compose(plannedUnder, values), () -> whenDeleted.accept(this));
        loop.worked();
      }
    } catch (RuntimeException e) {
      loop.failed(e);
      LOG.warnf(
          "Cannot make a cycle of channel %s yet, for want of invalidation or the database: %s",
          name, e);
      pause = RETRY_MILLIS;
    }
    synchronized (this) {
      scheduled = false;
      wake(pause);
      if (!scheduled) {
        // The broadcaster is closed or has nothing left to send, so no later round would clear it.
        loop.worked();
      }
    }
  }

  private synchronized void compose(BroadcastScope plannedUnder, Lookup.Reply values) {
    if (closed || !plannedUnder.equals(scope)) {
      return;
    }
    RequestQueue queue = transmitter.requests();
    long missedBefore = queue.missedDeadlines();
    Cycle cycle = transmitter.compose(values.items()).orElse(null);
    if (cycle != null) {
      Layout layout = cycle.layout();
      String id = context.store.add(name, cycle.bytes());
      Notice.OnAir notice =
          new Notice.OnAir(
              id,
              values.generation(),
              layout,
              transmitter.millis(layout),
              cycle.updated(),
              cycle.requested());
      context.live.announce(name, new Notice(null, null, notice));
      long missed = queue.missedDeadlines() - missedBefore;
      context.meters.composed(layout, scope.plan().settings(), missed);
      context.store.aired(name, notice, queue.backlog(), missed);
    }
  }
}

package dev.roamcache.core.hoarding;

import dev.roamcache.core.host.BackOff;
import dev.roamcache.core.host.Host;
import dev.roamcache.core.host.Time;
import dev.roamcache.core.prediction.StoredGraph;
import dev.roamcache.core.query.ReadObserver;
import dev.roamcache.core.query.Reading;
import dev.roamcache.core.replica.CacheEvents;
import dev.roamcache.core.store.Store;
import dev.roamcache.core.sync.CacheManager;
import dev.roamcache.core.sync.Companion;
import dev.roamcache.core.sync.Phase;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Decides when to hoard, and keeps the habits in the store. */
public final class Hoarder implements Companion, ReadObserver {
  private static final String SPACE = "hoarding";
  private static final String GRAPH = "graph";
  private static final String SETTINGS = "settings";

  /** After a read, so that a burst of reads leads to one hoard and one write to the store. */
  private static final long AFTER_READ_MS = 20_000;

  private static final long SOON_MS = 1_000;

  private final Store store;
  private final CacheManager manager;
  private final HoardLoader loader;
  private final Host host;
  private final Habits habits;
  private volatile HoardSettings settings;
  private volatile boolean unsaved;
  private volatile Time.@Nullable Timer timer;

  public Hoarder(Store store, CacheManager manager, HoardLoader loader, Host host) {
    this.store = store;
    this.manager = manager;
    this.loader = loader;
    this.host = host;
    settings =
        Objects.requireNonNullElse(
            store.load(SPACE, SETTINGS, HoardSettingsCodec.JSON), HoardSettings.DEFAULT);
    habits = restore(store, settings.idleMillis(), host.time().date(), loader.events());
  }

  /** Habits can be learned again, so damaged ones must not keep the cache from opening. */
  private static Habits restore(Store store, long idleMillis, Clock date, CacheEvents events) {
    try {
      return new Habits(store.read(SPACE, GRAPH), idleMillis, date::millis);
    } catch (Failure damaged) {
      events.problem(damaged);
      return new Habits(null, idleMillis, date::millis);
    }
  }

  @Override
  public void read(Reading reading) {
    for (int i = 0; i < reading.statement().needs().size(); i++) {
      Reading.Result result = reading.result();
      habits.read(
          reading.statement().needs().get(i),
          reading.found().get(i),
          result == null ? -1 : result.sizes()[i]);
    }
    learned();
  }

  @Override
  public void read(Table table, List<String> columns, Row row) {
    habits.readRow(table, columns, row);
    learned();
  }

  private void learned() {
    unsaved = true;
    if (timer == null) {
      schedule(AFTER_READ_MS);
    }
  }

  public void configure(UnaryOperator<HoardSettings> change) {
    manager.requireOpen();
    store.exclusively(
        () -> {
          HoardSettings next = change.apply(settings);
          store.atomically(true, () -> store.save(SPACE, SETTINGS, HoardSettingsCodec.JSON, next));
          settings = next;
          habits.idleAfter(next.idleMillis());
        });
    schedule(SOON_MS);
  }

  public void endPeriod() {
    manager.requireOpen();
    habits.endPeriod();
    unsaved = true;
    schedule(SOON_MS);
  }

  public Selection plan() {
    manager.requireOpen();
    return new HoardPlanner(loader.replica(), loader.tuner(), habits, settings).select();
  }

  public Selection hoardNow() {
    return manager.withTurn(
        () -> {
          if (manager.state().inTransaction()) {
            throw ErrorCode.INVALID.because("end the open transaction before hoarding");
          }
          return manager.state().isOffline() ? plan() : manager.online(this::hoard);
        });
  }

  @Override
  public void disconnecting() {
    if (!manager.state().inTransaction() && hasWork()) {
      hoard();
    }
  }

  @Override
  public void entered(Phase phase) {
    if (phase == Phase.ONLINE && hasWork()) {
      schedule(SOON_MS);
    }
  }

  @Override
  public void closing() {

    schedule(0);
    habits.endPeriod();
    store.exclusively(this::save);
  }

  private Selection hoard() {
    Selection kept = loader.run(habits, settings);
    unsaved = true;
    return kept;
  }

  /** A budget of 0 still leaves an earlier hoard to release. */
  private boolean hasWork() {
    return settings.budget() > 0
        || loader.tuner().hoards()
        || !loader.replica().holdings().pinnedBy(HoardLoader.OWNER).isEmpty();
  }

  /** Replaces the one timer. The jitter keeps a fleet that returned together from hoarding so. */
  private synchronized void schedule(long millis) {
    Time.Timer earlier = timer;
    if (earlier != null) {
      earlier.cancel();
    }
    timer =
        manager.state().isClosed()
            ? null
            : host.time()
                .after(BackOff.millis(millis, 0, millis), host.executor(), this::inBackground);
  }

  private void inBackground() {
    synchronized (this) {
      timer = null;
    }
    if (hasWork()) {
      manager.quietly(
          () -> {
            if (manager.state().inTransaction()) {
              schedule(SOON_MS);
            } else {
              hoard();
            }
          });
    }
    store.exclusively(
        () -> {
          if (!manager.state().isClosed()) {
            save();
          }
        });
  }

  private void save() {
    if (unsaved) {
      unsaved = false;
      byte[] graph = habits.with(StoredGraph::write);
      try {
        store.atomically(false, () -> store.write(SPACE, GRAPH, graph));
      } catch (Failure full) {
        unsaved = true;
        loader.events().problem(full);
      }
    }
  }
}

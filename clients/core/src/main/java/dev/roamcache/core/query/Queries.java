package dev.roamcache.core.query;

import dev.roamcache.core.offline.OfflineLog;
import dev.roamcache.core.replica.Replica;
import dev.roamcache.core.store.Store;
import dev.roamcache.core.sync.CacheManager;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs SELECTs outside transactions. */
public final class Queries {
  private static final int MOST_PLANS = 128;

  private final Store store;
  private final Replica replica;
  private final OfflineLog log;
  private final Reader reader;
  private final Eviction eviction;
  private final CacheManager manager;
  private final ReadObserver observer;
  private final Map<String, KeyRead> plans = new ConcurrentHashMap<>();
  private final AtomicLong runs = new AtomicLong();

  public Queries(
      Store store,
      Replica replica,
      OfflineLog log,
      Reader reader,
      Eviction eviction,
      CacheManager manager,
      ReadObserver observer) {
    this.store = store;
    this.replica = replica;
    this.log = log;
    this.reader = reader;
    this.eviction = eviction;
    this.manager = manager;
    this.observer = observer;
  }

  /** How many queries have been run, for live ones too. */
  public long runs() {
    return runs.get();
  }

  public Answer run(Parsed statement, List<@Nullable Object> parameters, Mode mode) {
    if (statement.syntax() instanceof Syntax.Explain) {
      return reader.explain(statement, parameters, mode);
    }
    KeyRead plan = plans.get(statement.text());
    Answer quick =
        plan != null
                && isWeak(mode)
                && parameters.size() == 1
                && !mode.bounds().cancelled().getAsBoolean()
            ? byKey(plan, parameters.get(0))
            : null;
    if (quick != null) {
      runs.incrementAndGet();
      return quick;
    }
    Reading reading = read(statement, parameters, mode);
    Prepared prepared = reading.statement().prepared();
    plan = plan != null && plan.prepared() == prepared ? null : KeyRead.of(statement, prepared);
    if (plan != null) {
      if (plans.size() >= MOST_PLANS) {
        plans.clear();
      }
      plans.put(statement.text(), plan);
    }
    return reading.answer();
  }

  /** A query that is to be run again whenever a change may touch its answer. */
  public LiveRead live(Parsed statement, Mode mode) {
    return new LiveRead(store, log, () -> read(statement, List.of(), mode));
  }

  private boolean isWeak(Mode mode) {
    return mode.consistency() == Consistency.WEAK
        || (mode.consistency() == Consistency.AUTO && manager.state().isOffline());
  }

  private Reading read(Parsed statement, List<@Nullable Object> parameters, Mode mode) {
    runs.incrementAndGet();
    boolean weak = isWeak(mode);
    Reading reading =
        reader.read(ParsedStatements.query(statement), parameters, mode, Purpose.alone());
    if (weak && reading.source() == Source.CACHE) {
      eviction.enforceSoon();
    } else {
      eviction.enforce();
    }
    return reading;
  }

  private @Nullable Answer byKey(KeyRead plan, @Nullable Object parameter) {
    manager.requireOpen();
    RowKey key = plan.key(parameter);
    return key == null ? null : store.exclusivelyGet(() -> read(plan, key)).orElse(null);
  }

  private Optional<Answer> read(KeyRead plan, RowKey key) {
    if (replica.holdings().views().get(plan.table()) != plan.view()
        || log.effect(plan.table(), key) != null
        || !log.departures().isEmpty()) {
      return Optional.empty();
    }
    Row row = store.get(plan.table(), key);
    if (row == null || !row.columns().containsAll(plan.needed())) {
      return Optional.empty();
    }
    replica.touch(plan.table(), row);
    observer.read(plan.view().table(), plan.needed(), row);
    return Optional.of(plan.answer(row));
  }
}

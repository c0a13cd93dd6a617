package dev.roamcache.core.offline;

import dev.roamcache.core.host.Guarded;
import dev.roamcache.core.offline.LogEntries.Entry;
import dev.roamcache.core.offline.LogEntries.Marks;
import dev.roamcache.core.replica.CacheEvents;
import dev.roamcache.core.replica.Changes;
import dev.roamcache.core.replica.Replica;
import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.offline.OfflineTransaction;
import dev.roamcache.protocol.offline.OfflineTransactionCodec;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.Step;
import dev.roamcache.protocol.schema.Reference;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.RowKey;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.write.Operation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that the device has accepted and whose commits its replica does not show yet.
 *
 * <p>An entry is durable before its caller hears of it. It leaves only for the aborted log, or once
 * the master has committed it and the replica has caught up, so a tentative row never flickers.
 */
public final class OfflineLog {
  private static final String SPACE = "log";
  private static final String MARKS = "log-marks";

  private final Store store;
  private final Replica replica;
  private final AbortedLog aborted;
  private final CacheEvents events;
  private final TemporaryKeys keys;
  private final Guarded<LogEntries> entries;
  private final AtomicInteger pending = new AtomicInteger();

  public OfflineLog(Store store, Replica replica, AbortedLog aborted, CacheEvents events) {
    this.store = store;
    this.replica = replica;
    this.aborted = aborted;
    this.events = events;
    keys = new TemporaryKeys(store, replica.id());
    Marks marks = store.load(MARKS, MARKS, LogEntriesMarksCodec.JSON);
    LogEntries stored = new LogEntries(replica, keys, marks == null ? new Marks(0, 0, 0) : marks);
    aborted.all().forEach(entry -> keys.made(entry.outcome().id(), entry.temporaryKeys()));
    for (byte[] body : store.readAll(SPACE).values()) {
      stored.add(Store.decode(body, OfflineTransactionCodec.JSON), body.length);
    }
    stored.freezeCommitted();
    pending.set(stored.pending().size());
    entries = store.mirror(stored);
    replica.observe(() -> entries.get().followCatalog());
  }

  public TemporaryKeys keys() {
    return keys;
  }

  /** How many transactions await their outcome. */
  public int pending() {
    return pending.get();
  }

  public boolean isEmpty() {
    return with(LogEntries::isEmpty);
  }

  /** The sum of the tentative writes to a row. It needs the store's lock. */
  public @Nullable Effect effect(String table, RowKey key) {
    History history = entries.get().overlay().history(table, key);
    Effect sum = history == null ? null : history.sum();
    Row committed = sum == null || sum.stepped().isEmpty() ? null : store.get(table, key);
    return sum == null || committed == null
        ? sum
        : sum.rebased(committed, replica.holdings().table(table));
  }

  /** The parents that tentative writes have taken away. It needs the store's lock. */
  public Departures departures() {
    return entries.get().overlay().departures();
  }

  /** The last transaction whose outcome is known. */
  public long settled() {
    return with(log -> log.marks().settled());
  }

  List<Reference> references() {
    return replica.holdings().references();
  }

  /** A new set of the keys that have tentative writes. */
  public Set<RowKey> writtenKeys(String table) {
    return with(log -> log.overlay().keys(table));
  }

  /** The keys that have writes which the master has committed, and are still shown on top. */
  public Set<RowKey> committedKeys(String table) {
    return with(
        log ->
            log.committed().values().stream()
                .flatMap(entry -> entry.effects().keys(table).stream())
                .collect(Collectors.toSet()));
  }

  /** Calls {@code action} with a row's tentative writes, if it has any. */
  void withHistory(String table, RowKey key, Consumer<History> action) {
    store.exclusively(
        () -> Optional.ofNullable(entries.get().overlay().history(table, key)).ifPresent(action));
  }

  /** A new stand-in. One whose transaction rolls back is not used again. */
  String issueKey(Kind kind) {
    return with(
        log -> {
          Marks marks = log.marks();
          log.mark(new Marks(marks.lastTid(), marks.lastKey() + 1, marks.settled()));
          return keys.value(log.marks().lastKey(), kind);
        });
  }

  long lastKey() {
    return with(log -> log.marks().lastKey());
  }

  /** Accepts a transaction, in place of the aborted one that it retries, if any. */
  public OfflineTransaction append(Draft draft) {
    return with(log -> append(log, draft));
  }

  private OfflineTransaction append(LogEntries log, Draft draft) {
    Marks marks = log.marks();
    Marks next = new Marks(marks.lastTid() + 1, marks.lastKey(), marks.settled());
    OfflineTransaction transaction = draft.finish(next.lastTid(), replica.position());
    byte[] body = OfflineTransactionCodec.JSON.bytes(transaction);
    if (body.length > Limits.TRANSACTION_BYTES) {
      throw ErrorCode.LIMIT.because(
          "the transaction takes more than "
              + (Limits.TRANSACTION_BYTES >> 20)
              + " MiB with the rows that it read; split it");
    }
    store.atomically(
        true,
        () -> {
          store.write(SPACE, Store.ordered(transaction.tid()), body);
          save(next);
          draft.retried().ifPresent(entry -> aborted.erase(aborted.get(entry.tid()).tid()));
        });
    log.mark(next);
    pending.incrementAndGet();
    announce(List.of(log.add(transaction, body.length)));
    return transaction;
  }

  /**
   * The oldest transactions that have no outcome: at least one, and otherwise within these bounds.
   */
  List<OfflineTransaction> next(int most, long mostBytes) {
    return with(
        log -> {
          List<OfflineTransaction> batch = new ArrayList<>();
          long bytes = 0;
          for (Entry entry : log.pending()) {
            bytes += entry.bytes();
            if (batch.size() == most || (bytes > mostBytes && !batch.isEmpty())) {
              break;
            }
            batch.add(entry.transaction());
          }
          return batch;
        });
  }

  /**
   * Records the outcomes of the first transactions of a batch, and returns those that aborted, by
   * tid.
   */
  Map<Long, AbortedLog.Entry> settle(List<OfflineTransaction> batch, List<Outcome> outcomes) {
    Map<Long, AbortedLog.Entry> refused = new LinkedHashMap<>();
    for (int i = 0; i < outcomes.size(); i++) {
      OfflineTransaction transaction = batch.get(i);
      if (!outcomes.get(i).committed()) {
        refused.put(
            transaction.tid(),
            new AbortedLog.Entry(
                transaction.tid(),
                transaction.statements(),
                transaction.temporaryKeys(),
                outcomes.get(i)));
      }
    }
    long last = batch.get(outcomes.size() - 1).tid();
    store.exclusively(() -> settle(entries.get(), last, outcomes, refused));
    return refused;
  }

  private void settle(
      LogEntries log, long last, List<Outcome> outcomes, Map<Long, AbortedLog.Entry> refused) {
    Marks next = new Marks(log.marks().lastTid(), log.marks().lastKey(), last);
    // Not durable: if a power cut undoes this, the same upload gets the same outcomes.
    store.atomically(
        false,
        () -> {
          refused.values().forEach(aborted::save);
          refused.keySet().forEach(this::erase);
          outcomes.forEach(outcome -> outcome.keys().forEach(keys::save));
          save(next);
        });
    log.mark(next);
    pending.addAndGet(-outcomes.size());
    announce(refused.keySet().stream().map(log::remove).toList());
    log.learnKeys(outcomes);
  }

  /** Whether some entries have committed, and wait for the replica to show it. */
  boolean hasCommitted() {
    return with(log -> !log.committed().isEmpty());
  }

  /**
   * For when the replica may come to show the committed entries before they are dropped: their
   * increments become plain values, which cannot count twice.
   */
  void freezeCommitted() {
    store.exclusively(() -> entries.get().freezeCommitted());
  }

  /**
   * Runs {@code catchUp}, which must bring the replica past the committed entries, and drops them
   * before anyone reads again.
   */
  void dropCommitted(Runnable catchUp) {
    store.exclusively(
        () -> {
          catchUp.run();
          LogEntries log = entries.get();
          List<Long> committed = List.copyOf(log.committed().keySet());
          if (committed.isEmpty()) {
            return;
          }
          store.atomically(false, () -> committed.forEach(this::erase));
          announce(committed.stream().map(log::remove).toList());
          if (log.isEmpty()) {
            keys.forgetOld(!aborted.all().isEmpty());
          }
        });
  }

  private <T> T with(Function<LogEntries, T> work) {
    return store.exclusivelyGet(() -> work.apply(entries.get()));
  }

  private void save(Marks marks) {
    store.save(MARKS, MARKS, LogEntriesMarksCodec.JSON, marks);
  }

  private void erase(long tid) {
    store.write(SPACE, Store.ordered(tid), null);
  }

  private void announce(List<Entry> changed) {
    Changes changes = new Changes(true);
    Reach reach =
        new Reach(
            replica.holdings(),
            changed.stream()
                .map(entry -> entry.effects().departures())
                .filter(each -> !each.isEmpty())
                .toList());
    reach.tables().stream()
        .map(replica.holdings()::find)
        .filter(Objects::nonNull)
        .forEach(changes::whole);
    if (events.wanted()) {
      changed.forEach(
          entry ->
              entry.effects().tables().keySet().forEach(table -> touch(entry, table, changes)));
    }
    events.changed(changes);
  }

  private void touch(Entry entry, String id, Changes changes) {
    Table table = replica.holdings().find(id);
    if (table == null) {
      return;
    }
    for (RowKey key : entry.effects().keys(id)) {
      Effect effect = Objects.requireNonNull(entry.effects().get(id, key));
      changes.tentative(table, effect.touch(key, store.get(id, key)));
    }
    for (Step step : entry.transaction().steps()) {
      if (step.operation() instanceof Operation.Delete
          || step.operation() instanceof Operation.Update) {
        step.seen().stream()
            .filter(row -> step.operation().table().equals(id))
            .forEach(
                row ->
                    changes.tentative(
                        table, new Changes.Touch(new RowKey(""), List.of(row), Set.of())));
      }
    }
  }
}

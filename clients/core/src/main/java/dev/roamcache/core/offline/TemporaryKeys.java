package dev.roamcache.core.offline;

import dev.roamcache.core.store.Store;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.OutcomeKeyChangeCodec;
import dev.roamcache.protocol.offline.Rekeying;
import dev.roamcache.protocol.offline.Step;
import dev.roamcache.protocol.offline.TemporaryKey;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Digest;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.StandIns;
import dev.roamcache.protocol.write.Operation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hands out stand-ins for keys that the master generates, and remembers what became of them. */
public final class TemporaryKeys {
  private static final String SPACE = "keys";
  private static final int MOST_REMEMBERED = 10_000;

  private static final int RANGE = 100_000_000;

  private final Store store;
  private final long base;
  private final Map<String, String> generated = new ConcurrentHashMap<>();
  private final Map<String, UUID> madeBy = new ConcurrentHashMap<>();

  TemporaryKeys(Store store, String storeId) {
    this.store = store;
    base = StandIns.LOWEST + Math.floorMod(Digest.of(storeId), StandIns.LOWEST);
    store
        .loadAll(SPACE, OutcomeKeyChangeCodec.JSON)
        .forEach(key -> generated.put(key.temporary(), key.generated()));
  }

  /** The store's stand-in with this number. */
  String value(long number, Kind kind) {
    return StandIns.of(kind, kind == Kind.SMALLINT ? number : base + number % RANGE);
  }

  /** The predicate with the master's keys in place of the temporary ones that have been settled. */
  public Predicate settled(Predicate where, Table table) {
    return generated.isEmpty() ? where : Rekeying.rewrite(where, table, this::current);
  }

  public Operation settled(Operation operation, Table table) {
    return settled(new Step(operation, List.of()), table).operation();
  }

  public Row settled(Row row, Table table) {
    return generated.isEmpty() ? row : Rekeying.rewrite(row, table, this::current);
  }

  Step settled(Step step, Table table) {
    return generated.isEmpty() ? step : Rekeying.rewrite(step, table, this::current);
  }

  /** The transaction, pending or aborted, whose temporary key this is. */
  @Nullable UUID maker(String value) {
    return madeBy.get(value);
  }

  void made(UUID transaction, List<TemporaryKey> keys) {
    keys.forEach(key -> madeBy.put(key.value(), transaction));
  }

  /** Within a store transaction. */
  void save(Outcome.KeyChange key) {
    store.save(SPACE, key.temporary(), OutcomeKeyChangeCodec.JSON, key);
  }

  void learn(Outcome.KeyChange key) {
    generated.put(key.temporary(), key.generated());
    madeBy.remove(key.temporary());
  }

  /**
   * Whether a value is one of this store's first {@code issued} stand-ins. Those of smallint and
   * date columns cannot be told from data.
   */
  boolean wasIssued(String value, long issued) {
    long number = StandIns.numberOf(value);
    return number > base && number <= base + Math.min(issued, RANGE);
  }

  /**
   * Forgets old keys once the log is empty. Those of smallint and date columns, which are too few
   * to be told from data, go as soon as no aborted transaction can name them.
   */
  void forgetOld(boolean anyAborted) {
    List<String> old =
        new ArrayList<>(
            generated.keySet().stream()
                .filter(key -> !anyAborted && StandIns.numberOf(key) == 0)
                .toList());
    if (generated.size() > 2 * MOST_REMEMBERED) {
      generated.keySet().stream()
          .sorted(Comparator.comparingLong(StandIns::numberOf).reversed())
          .skip(MOST_REMEMBERED)
          .forEach(old::add);
    }
    if (!old.isEmpty()) {
      store.atomically(false, () -> old.forEach(key -> store.write(SPACE, key, null)));
      old.forEach(generated::remove);
    }
  }

  private String current(String value) {
    return generated.getOrDefault(value, value);
  }
}

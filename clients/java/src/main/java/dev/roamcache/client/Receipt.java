package dev.roamcache.client;

import dev.roamcache.core.query.Answer;
import dev.roamcache.core.transaction.Accepted;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.TemporaryKey;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What has become of a transaction so far. */
public final class Receipt {
  private final long tid;
  private final @Nullable Outcome outcome;
  private final List<GeneratedKey> keys;

  private final long count;
  private final @Nullable Answer returned;

  Receipt(long tid, List<TemporaryKey> temporary, @Nullable Outcome outcome) {
    this(new Accepted(tid, temporary, outcome, 0, null));
  }

  Receipt(Accepted accepted) {
    List<TemporaryKey> temporary = accepted.temporaryKeys();
    Outcome outcome = accepted.outcome();
    count = accepted.count();
    returned = accepted.returned();
    tid = accepted.tid();
    this.outcome = outcome;
    this.keys =
        outcome == null
            ? temporary.stream()
                .filter(key -> isWhole(key.value()))
                .map(key -> new GeneratedKey(key.table(), key.column(), key.value(), key.value()))
                .toList()
            : outcome.keys().stream()
                .filter(key -> isWhole(key.temporary()) && isWhole(key.generated()))
                .map(
                    key ->
                        new GeneratedKey(
                            key.table(), key.column(), key.temporary(), key.generated()))
                .toList();
  }

  private static boolean isWhole(String value) {
    return value.matches("-?\\d{1,19}") && new BigInteger(value).bitLength() < Long.SIZE;
  }

  /** The device's own rising number for the transaction; 0 if it wrote nothing. */
  public long tid() {
    return tid;
  }

  /** True if the master has committed it; false while it is tentative, safe in the offline log. */
  public boolean committed() {
    return tid == 0 || outcome != null;
  }

  /** The master's transaction id, once committed. */
  public Optional<String> officialId() {
    return Optional.ofNullable(outcome == null ? null : outcome.officialId());
  }

  /** The whole-number keys that the master generates for the rows that it inserted, in order. */
  public List<GeneratedKey> keys() {
    return keys;
  }

  /** How many rows its writes affected on the device. A listener's receipt says 0. */
  public long count() {
    return count;
  }

  /**
   * The rows of its last RETURNING. If that was its last write and it has committed, they are the
   * master's.
   */
  public Optional<QueryResult> returned() {
    return Optional.ofNullable(returned).map(QueryResult::new);
  }

  @Override
  public String toString() {
    return "transaction " + tid + (committed() ? " committed" : " tentative");
  }
}

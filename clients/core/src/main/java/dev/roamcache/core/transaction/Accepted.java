package dev.roamcache.core.transaction;

import dev.roamcache.core.query.Answer;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.TemporaryKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that the device has accepted.
 *
 * @param tid 0 if it wrote nothing
 * @param outcome present if the master has committed it
 * @param count the rows that its writes affected on the device
 * @param returned the rows of its last RETURNING
 */
public record Accepted(
    long tid,
    List<TemporaryKey> temporaryKeys,
    @Nullable Outcome outcome,
    long count,
    @Nullable Answer returned) {
  Accepted(long tid, List<TemporaryKey> temporaryKeys, @Nullable Outcome outcome) {
    this(tid, temporaryKeys, outcome, 0, null);
  }
}

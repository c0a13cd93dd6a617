package dev.roamcache.masterdata.execution;

import dev.roamcache.model.offline.Outcome;
import java.util.List;

/**
 * What the master keeps of a transaction. Only the outcome leaves this service. This is a stored
 * format.
 *
 * @param keys the generated keys that it made or used
 * @param surprises those in the rows it wrote, or would have written
 */
record Decided(
    int version,
    long tid,
    Outcome outcome,
    List<Outcome.KeyChange> keys,
    List<Surprise> surprises) {
  static final int VERSION = 1;
}

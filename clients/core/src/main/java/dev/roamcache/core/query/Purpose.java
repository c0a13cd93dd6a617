package dev.roamcache.core.query;

import dev.roamcache.core.offline.Effects;

/**
 * What a statement is read for.
 *
 * @param own the writes of the open transaction
 * @param recorded whether the statement's steps are wanted, for a transaction
 * @param relied whether its caller may act on its count or on RETURNING, which the master must then
 *     find to be true
 */
public record Purpose(Effects own, boolean recorded, boolean relied) {
  /** A query outside a transaction. */
  public static Purpose alone() {
    return new Purpose(new Effects(), false, false);
  }
}

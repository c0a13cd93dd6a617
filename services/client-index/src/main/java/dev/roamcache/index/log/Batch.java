package dev.roamcache.index.log;

import java.util.List;

/**
 * The next entries of a log.
 *
 * @param reached where to read on from; no further than before if the log has nothing more yet
 */
public record Batch(List<Entry> entries, Address reached) {}

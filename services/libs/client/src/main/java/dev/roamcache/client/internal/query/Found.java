package dev.roamcache.client.internal.query;

import dev.roamcache.client.internal.cache.Need;
import dev.roamcache.model.value.Row;
import java.util.List;

/**
 * The rows that the device has for one need, tentative writes on top.
 *
 * @param lacking what must be fetched before they are certain to be all; none if they are
 * @param overlaps whether any of the need is held
 * @param guessed whether a tentative row lacks a needed value that only the master can work out
 * @param asOf the position of the oldest channel item that was read, or 0
 */
public record Found(
    List<Row> rows,
    List<Need> lacking,
    boolean overlaps,
    boolean tentative,
    boolean guessed,
    long asOf) {}

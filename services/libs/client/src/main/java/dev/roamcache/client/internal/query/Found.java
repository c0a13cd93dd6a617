package dev.roamcache.client.internal.query;

import dev.roamcache.client.internal.cache.Need;
import dev.roamcache.model.value.Row;
import java.util.List;

/**
 * The rows that the device has for one need, tentative writes on top.
 *
 * @param lacking what must be fetched before they are certain to be all; none if they are
 * @param helpful what would let the device follow its tentative writes' cascades to the end
 * @param overlaps whether any of the need is held
 * @param guessed whether tentative writes did something to them that the device cannot work out
 * @param asOf the position of the oldest channel item that was read, or 0
 */
public record Found(
    List<Row> rows,
    List<Need> lacking,
    List<Need> helpful,
    boolean overlaps,
    boolean tentative,
    boolean guessed,
    long asOf) {}

package dev.roamcache.core.query;

import dev.roamcache.core.replica.Need;
import dev.roamcache.protocol.value.Row;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rows that the device has for one need, tentative writes on top.
 *
 * @param lacking what must be fetched before they are certain to be all; none if they are
 * @param helpful what the device can do without, but needs to show all that tentative writes do
 * @param overlaps whether any of the need is held
 * @param guessed whether tentative writes did something to them that the device cannot work out
 * @param asOf the position of the oldest channel item that was read, or 0
 * @param streamed whether the rows are only those with tentative writes, and the rest are to be
 *     read from the store as they are wanted
 */
public record Found(
    List<Row> rows,
    List<Need> lacking,
    List<Need> helpful,
    boolean overlaps,
    boolean tentative,
    boolean guessed,
    long asOf,
    boolean streamed) {
  Found helpedBy(Need more) {
    return new Found(
        rows,
        lacking,
        Stream.concat(helpful.stream(), Stream.of(more)).toList(),
        overlaps,
        tentative,
        guessed,
        asOf,
        streamed);
  }

  /** What is lacking becomes something that the statement can do without. */
  Found assumed(boolean worthFetching) {
    return new Found(
        rows,
        List.of(),
        worthFetching ? Stream.concat(helpful.stream(), lacking.stream()).toList() : helpful,
        overlaps,
        tentative,
        guessed,
        asOf,
        streamed);
  }
}

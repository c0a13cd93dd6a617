package dev.roamcache.model.wire;

import dev.roamcache.model.change.LogPosition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bounded page of a snapshot. Pages may see different moments; the queue settles the difference.
 *
 * @param resume present unless this is the last page
 * @param position on the last page: at or past every commit that any page saw
 */
public record SnapshotPage(
    List<Update.Patch> rows,
    @Omissible @Nullable String resume,
    @Omissible @Nullable LogPosition position) {}

package dev.roamcache.model.change;

import dev.roamcache.model.wire.Omissible;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row before and after: an insert has no before, a delete no after. The key may differ. */
public record RowChange(
    @Omissible @Nullable List<@Nullable String> before,
    @Omissible @Nullable List<@Nullable String> after) {}

package dev.roamcache.model.wire;

import dev.roamcache.model.change.LogPosition;

/**
 * {@code GET /v1/position}: at or past every commit that ended before the call. The {@code changes}
 * topic reaches it promptly.
 */
public record Position(LogPosition position) {}

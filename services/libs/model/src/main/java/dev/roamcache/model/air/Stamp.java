package dev.roamcache.model.air;

/** Says that an item last changed at a log position. */
public record Stamp(ItemId id, long position) {}

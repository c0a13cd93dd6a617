package dev.roamcache.model.offline;

/** A stand-in that an insert uses for a key that the master generates. */
public record TemporaryKey(String table, String column, String value) {}

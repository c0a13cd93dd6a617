package dev.roamcache.core.store;

import java.util.List;

/** An index that a table is to have. */
public record Index(String name, List<String> columns) {}

package dev.roamcache.model.wire;

import dev.roamcache.model.predicate.Predicate;
import java.util.List;

/** Some columns of the rows that a predicate selects. The columns include the key. */
public record Slice(Predicate where, List<String> columns) {}

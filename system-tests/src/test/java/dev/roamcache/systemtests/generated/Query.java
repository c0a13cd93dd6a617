package dev.roamcache.systemtests.generated;

import java.util.List;

/**
 * A generated query.
 *
 * @param rows a rough size
 * @param ordered whether only one order of its rows is right
 */
record Query(String sql, List<Type> types, int rows, boolean ordered) {}

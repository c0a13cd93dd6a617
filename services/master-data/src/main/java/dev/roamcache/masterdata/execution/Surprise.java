package dev.roamcache.masterdata.execution;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A value that a device's own write left on the master, and that the device could not foresee: the
 * work of a trigger, a default or rounding. This is a stored format.
 *
 * @param key the text of the row's {@link RowKey}
 * @param expected what the device takes the value to be, if it has one at all
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Surprise(
    String table, String key, String column, @Nullable String expected, @Nullable String actual) {}

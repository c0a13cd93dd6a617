/** Operators, functions and aggregates of dates, times and intervals. */
@NullMarked
package dev.roamcache.sql.function.time;

import org.jspecify.annotations.NullMarked;

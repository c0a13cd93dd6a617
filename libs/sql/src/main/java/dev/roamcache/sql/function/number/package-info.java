/** Operators, functions and aggregates of numbers. */
@NullMarked
package dev.roamcache.sql.function.number;

import org.jspecify.annotations.NullMarked;

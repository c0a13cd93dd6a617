/**
 * Turns a bound statement into operators: where its conditions go, in which order it joins, and
 * what it needs of each table.
 */
@NullMarked
package dev.roamcache.sql.plan;

import org.jspecify.annotations.NullMarked;

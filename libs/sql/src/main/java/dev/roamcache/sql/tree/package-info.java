/**
 * A statement with its names and types resolved: expressions and relational algebra over numbered
 * slots.
 */
@NullMarked
package dev.roamcache.sql.tree;

import org.jspecify.annotations.NullMarked;

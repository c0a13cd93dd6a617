/** Functions and operators on arrays. */
@NullMarked
package dev.roamcache.sql.function.array;

import org.jspecify.annotations.NullMarked;

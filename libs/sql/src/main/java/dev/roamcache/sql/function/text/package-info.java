/** Functions and operators on texts and byte strings. */
@NullMarked
package dev.roamcache.sql.function.text;

import org.jspecify.annotations.NullMarked;

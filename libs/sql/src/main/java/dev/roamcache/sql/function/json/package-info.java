/** Functions and operators on json and jsonb. */
@NullMarked
package dev.roamcache.sql.function.json;

import org.jspecify.annotations.NullMarked;

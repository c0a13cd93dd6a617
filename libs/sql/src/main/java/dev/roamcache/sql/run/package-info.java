/** The operators of a plan, and the state and limits of one run of it. */
@NullMarked
package dev.roamcache.sql.run;

import org.jspecify.annotations.NullMarked;

/** The types of a query's values: how each is read, printed, compared and converted. */
@NullMarked
package dev.roamcache.sql.type;

import org.jspecify.annotations.NullMarked;

/** Regular expressions with PostgreSQL's meaning, and the classes and cases of characters. */
@NullMarked
package dev.roamcache.sql.function.regex;

import org.jspecify.annotations.NullMarked;

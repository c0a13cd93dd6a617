/** How functions and operators are declared, chosen and called. The packages below hold them. */
@NullMarked
package dev.roamcache.sql.function;

import org.jspecify.annotations.NullMarked;

/**
 * The few expressions that travel to the master and to other devices, which every release can work
 * out.
 */
@NullMarked
package dev.roamcache.sql.wire;

import org.jspecify.annotations.NullMarked;

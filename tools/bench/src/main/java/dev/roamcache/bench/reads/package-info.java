/** Reads on a device beside the same reads on SQLite, and what indexes add to a first sync. */
package dev.roamcache.bench.reads;

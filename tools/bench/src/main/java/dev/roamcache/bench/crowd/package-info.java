/** The client index with a million stores, with many reads by key, and on two replicas. */
package dev.roamcache.bench.crowd;

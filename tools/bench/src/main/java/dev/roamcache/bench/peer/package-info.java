/**
 * The workload on which Roamcache is compared with another sync engine. It also measures growth.
 */
package dev.roamcache.bench.peer;

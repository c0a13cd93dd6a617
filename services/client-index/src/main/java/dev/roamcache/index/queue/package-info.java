/**
 * The durable queues, from which a device that was away catches up. Owns the queue writer, and the
 * expiry of what it wrote.
 */
package dev.roamcache.index.queue;

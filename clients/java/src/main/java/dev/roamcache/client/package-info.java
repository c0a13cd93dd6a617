/** The client library's public API. Start at {@link dev.roamcache.client.Roamcache}. */
package dev.roamcache.client;

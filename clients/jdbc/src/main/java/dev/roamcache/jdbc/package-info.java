/**
 * A JDBC driver over the client library. Its public API is {@link
 * dev.roamcache.jdbc.RoamcacheDriver} and {@link dev.roamcache.jdbc.RoamcacheDataSource}.
 */
package dev.roamcache.jdbc;

/** The keys that changes are filed under, and those under which a segment finds its changes. */
package dev.roamcache.index.routing;

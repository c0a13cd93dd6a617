package dev.roamcache.core.host;

import dev.roamcache.sql.type.Collation;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * What the engine needs of the system that it runs on. {@link Http} and {@link Sqlite} come beside
 * it.
 *
 * @param executor runs background work, which may block
 * @param faults hears what a listener or a background task has thrown
 * @param heapBytes the most memory that the application may use
 */
public record Host(
    Time time,
    Locks locks,
    ScratchFile.Maker scratchFiles,
    Executor executor,
    Consumer<Throwable> faults,
    Collation.Maker collations,
    long heapBytes) {}

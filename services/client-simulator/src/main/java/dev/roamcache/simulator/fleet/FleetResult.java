package dev.roamcache.simulator.fleet;

import dev.roamcache.simulator.metrics.Meters;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run measured and found. A rate is absent where nothing happened to take it of.
 *
 * @param diverged devices whose cache differs from the master
 * @param lost transactions that a device accepted and that are neither on the master nor aborted
 * @param duplicated transactions that the master applied more often than they committed
 * @param unchecked devices that could not integrate or be read
 * @param undelivered connected devices that a change did not reach by their stream or their polling
 * @param judgedOperations the load's operations, less those of devices that the scenario had cut
 *     off
 * @param failedOperations those of them that ended in an error or got no answer
 */
public record FleetResult(
    int devices,
    long diverged,
    long lost,
    long duplicated,
    long unchecked,
    long undelivered,
    long judgedOperations,
    long failedOperations,
    boolean passed,
    long comparedRows,
    List<String> findings,
    String scenario,
    String description,
    int durationSeconds,
    long heapBytesPerIdleDevice,
    int threads,
    int pushedDevices,
    Map<String, Meters.Latency> operations,
    Map<String, Long> reads,
    @Nullable Double hitRate,
    @Nullable Double offlineHitRate,
    Map<String, Long> transactions,
    @Nullable Double abortRate,
    long bytesDown,
    long bytesUp,
    Map<String, Long> errors,
    List<Meters.Moment> timeline) {}

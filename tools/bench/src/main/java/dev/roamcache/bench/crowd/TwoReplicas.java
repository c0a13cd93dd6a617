package dev.roamcache.bench.crowd;

import dev.roamcache.bench.BenchContext;
import dev.roamcache.bench.peer.Audience;
import dev.roamcache.bench.peer.CrowdTransport;
import dev.roamcache.bench.peer.Items;
import dev.roamcache.bench.peer.Writes;
import dev.roamcache.protocol.error.ErrorCode;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * The heap that streams take on two replicas and on one alone, and the loss of each replica in
 * turn.
 */
final class TwoReplicas {
  private static final String STREAMS = "roamcache_streams";
  private static final int QUIET_RATE = 20;
  private static final int WARM_UP_DEVICES = 100;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** By then a replica has forgotten the devices that only passed through. */
  private static final Duration SETTLING = Duration.ofSeconds(35);

  /** A replica's streams, and the heap that it has gained since it had almost none. */
  record Share(long streams, double heapMb) {}

  private final IndexPlatform platform;
  private final Audience audience;
  private final int devices;

  private TwoReplicas(IndexPlatform platform, Audience audience, int devices) {
    this.platform = platform;
    this.audience = audience;
    this.devices = devices;
  }

  static Map<String, Object> measure(BenchContext context) throws Exception {
    int devices = context.setting("devices", 10_000);
    try (IndexPlatform platform = new IndexPlatform(2);
        Items items = new Items(platform.profile(), 100 * devices + 100);
        CrowdTransport transport = new CrowdTransport();
        Audience audience = Audience.crowd(items, new Writes(items), transport)) {
      return new TwoReplicas(platform, audience, devices).run();
    }
  }

  private Map<String, Object> run() throws Exception {
    Map<String, Object> figures = new LinkedHashMap<>();
    audience.growTo(Math.min(devices, WARM_UP_DEVICES));
    audience.write(QUIET_RATE, 2);
    double firstAtRest = platform.liveHeapMb(IndexPlatform.FIRST);
    double secondAtRest = platform.liveHeapMb(IndexPlatform.SECOND);
    audience.growTo(devices);
    Thread.sleep(SETTLING.toMillis());
    Share first = share(IndexPlatform.FIRST, firstAtRest);
    Share second = share(IndexPlatform.SECOND, secondAtRest);
    figures.put("together", List.of(first, second));
    figures.put("differingAfterLosingSecond", lose(IndexPlatform.SECOND, IndexPlatform.FIRST));
    Share alone = share(IndexPlatform.FIRST, firstAtRest);
    figures.put("alone", alone);
    figures.put(
        "percentOfAlone", Math.round(100 * Math.max(first.heapMb, second.heapMb) / alone.heapMb));
    System.err.println(figures);
    await(() -> platform.metric(IndexPlatform.SECOND, STREAMS) >= 0);
    figures.put("differingAfterLosingFirst", lose(IndexPlatform.FIRST, IndexPlatform.SECOND));
    return figures;
  }

  private Share share(String replica, double atRest) throws IOException {
    return new Share(
        platform.metric(replica, STREAMS),
        Math.round(10 * (platform.liveHeapMb(replica) - atRest)) / 10.0);
  }

  /**
   * Keeps a replica down, under writes, until the other has every stream. Counts the devices that
   * then differ.
   */
  private int lose(String victim, String survivor) throws Exception {
    ScheduledExecutorService killer = Executors.newSingleThreadScheduledExecutor();
    try {
      Future<?> killing =
          killer.scheduleWithFixedDelay(
              () -> platform.process(victim).ifPresent(ProcessHandle::destroyForcibly),
              1000,
              200,
              TimeUnit.MILLISECONDS);
      audience.write(QUIET_RATE, 5);
      await(() -> platform.metric(survivor, STREAMS) >= devices);
      killing.cancel(false);
    } finally {
      killer.shutdownNow();
    }
    audience.write(QUIET_RATE, 1);
    return audience.differing();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw ErrorCode.UNAVAILABLE.because(
            "the replicas did not recover within " + PATIENCE.toMinutes() + " minutes");
      }
      Thread.sleep(1000);
    }
  }
}

package dev.roamcache.bench.peer;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plain one-row transactions at a fixed rate, over eight connections, whether or not the receivers
 * keep up.
 */
public final class Writes {
  private static final int LANES = 8;
  private static final Duration PATIENCE = Duration.ofSeconds(40);

  /** What a run at one rate showed. */
  public record Result(int rate, long achieved, double p50Ms, double p99Ms, int undelivered) {
    public boolean held() {
      return undelivered == 0 && p99Ms < 1000 && achieved >= 0.97 * rate;
    }
  }

  private final Items items;
  private final Random random = new Random(1);
  private int sequence;
  private volatile Deliveries deliveries = new Deliveries();

  public Writes(Items items) {
    this.items = items;
  }

  void seen(int receiver, int id, int qty) {
    deliveries.seen(receiver, id, qty);
  }

  /** Writes to the first {@code rows} rows; {@code receivers} says who is to see a row. */
  Result run(int rate, int seconds, int rows, IntFunction<IntStream> receivers)
      throws InterruptedException, ExecutionException {
    Deliveries expected = new Deliveries();
    deliveries = expected;
    List<BlockingQueue<Deliveries.Write>> lanes =
        Stream.<BlockingQueue<Deliveries.Write>>generate(LinkedBlockingQueue::new)
            .limit(LANES)
            .toList();
    CountDownLatch connected = new CountDownLatch(LANES);
    ExecutorService writers = Executors.newFixedThreadPool(LANES);
    try {
      List<Future<Integer>> running =
          lanes.stream().map(lane -> writers.submit(() -> drain(lane, connected))).toList();
      connected.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      long start = System.nanoTime();
      for (long n = 0; n < (long) rate * seconds; n++) {
        LockSupport.parkNanos(start + n * 1_000_000_000L / rate - System.nanoTime());
        Deliveries.Write write = new Deliveries.Write(random.nextInt(rows), ++sequence);
        receivers.apply(write.id).forEach(receiver -> expected.expect(receiver, write));
        // One lane for each row keeps its writes in order.
        lanes.get(write.id % LANES).add(write);
      }
      lanes.forEach(lane -> lane.add(new Deliveries.Write(-1, 0)));
      long written = 0;
      for (Future<Integer> lane : running) {
        written += lane.get();
      }
      long achieved = Math.round(written * 1e9 / (System.nanoTime() - start));
      for (long end = System.nanoTime() + PATIENCE.toNanos();
          expected.undelivered() > 0 && System.nanoTime() < end; ) {
        Thread.sleep(20);
      }
      return new Result(
          rate,
          achieved,
          expected.percentile(0.5, PATIENCE),
          expected.percentile(0.99, PATIENCE),
          expected.undelivered());
    } finally {
      writers.shutdownNow();
    }
  }

  private int drain(BlockingQueue<Deliveries.Write> lane, CountDownLatch connected)
      throws SQLException, InterruptedException {
    int written = 0;
    try (Connection connection = items.profile().connect();
        PreparedStatement update =
            connection.prepareStatement("UPDATE " + items.table() + " SET qty = ? WHERE id = ?")) {
      connected.countDown();
      for (Deliveries.Write write = lane.take(); write.id >= 0; write = lane.take()) {
        update.setInt(1, write.qty);
        update.setInt(2, write.id);
        written += update.executeUpdate();
        write.committed = System.nanoTime();
      }
    }
    return written;
  }
}

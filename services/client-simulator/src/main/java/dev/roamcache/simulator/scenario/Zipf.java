package dev.roamcache.simulator.scenario;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Draws ranks from 0, rank k with a chance proportional to 1 / (k + 1)^skew. Safe to share. */
public final class Zipf {
  private final double[] cumulative;

  public Zipf(int ranks, double skew) {
    cumulative = new double[ranks];
    Arrays.setAll(cumulative, rank -> Math.pow(rank + 1, -skew));
    for (int rank = 1; rank < ranks; rank++) {
      cumulative[rank] += cumulative[rank - 1];
    }
  }

  public int draw(RandomGenerator random) {
    int found =
        Arrays.binarySearch(cumulative, random.nextDouble(cumulative[cumulative.length - 1]));
    return found >= 0 ? found : -found - 1;
  }
}

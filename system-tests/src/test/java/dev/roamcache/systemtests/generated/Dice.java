package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** The seeded choices of one round. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  /** Both bounds are included. */
  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** From one to {@code most} different items, in any order. */
  <T> List<T> some(List<T> choices, int most) {
    List<T> left = new ArrayList<>(choices);
    return times(1, Math.min(most, left.size()), () -> left.remove(random.nextInt(left.size())));
  }

  <T> List<T> times(int least, int most, Supplier<T> draw) {
    List<T> drawn = new ArrayList<>();
    for (int left = between(least, most); left > 0; left--) {
      drawn.add(draw.get());
    }
    return drawn;
  }

  /** The text, or none. */
  String maybe(int chance, Supplier<String> text) {
    return percent(chance) ? text.get() : "";
  }
}

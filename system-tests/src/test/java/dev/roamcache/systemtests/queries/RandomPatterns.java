package dev.roamcache.systemtests.queries;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Patterns, and texts of so few letters that the patterns often match. */
final class RandomPatterns {
  private static final List<String> ATOMS =
      TextSamples.pool("a¦a¦a¦a¦b¦b¦b¦c¦.¦.¦[ab]¦[^a]¦\\w¦\\W¦\\s¦B¦é¦😀¦[[:upper:]]¦[B-é]¦\\n¦ ");
  private static final List<String> ANCHORS = TextSamples.pool("^¦$¦\\m¦\\M¦\\y¦\\Y¦\\A¦\\Z");
  private static final List<String> COUNTS =
      TextSamples.pool("*¦*¦*¦+¦+¦?¦?¦{2}¦{0}¦{1}¦{1,1}¦{0,2}¦{1,2}¦{2,}¦{2,3}");
  private static final List<String> LOOKAROUNDS = TextSamples.pool("(?=¦(?!¦(?<=¦(?<!");
  private static final List<String> SCRAPS =
      TextSamples.pool(
          "a¦a¦b¦A¦z¦0¦1¦2¦8¦,¦-¦-¦^¦$¦.¦*¦+¦?¦|¦(¦)¦()¦[¦[¦]¦]¦[^¦{¦}¦{1¦{1}¦{256}¦\\¦\\¦ ¦#¦\n¦:¦=¦é¦(?¦(?:¦(?#¦(?i)¦(?x)¦(?q)¦(?n)¦"
              + "***¦***=¦***:¦[:alpha:]¦[:punct:]¦[:no:]¦[.a.]¦[.-.]¦[=a=]¦[[:<:]]¦\\d¦\\D¦\\S¦\\b¦\\B¦\\x61¦\\141¦\\777¦\\u0061¦\\U00000061¦\\cJ¦\\e¦\\v");

  private final Random random;
  private int groups;

  RandomPatterns(Random random) {
    this.random = random;
  }

  String pick(List<String> pool) {
    return pool.get(random.nextInt(pool.size()));
  }

  /** Up to so many picks, joined. */
  String run(List<String> pool, int most) {
    return Stream.generate(() -> pick(pool))
        .limit(random.nextInt(most + 1))
        .collect(Collectors.joining());
  }

  String text() {
    return run(TextSamples.pool(random.nextBoolean() ? "a¦a¦b" : "a¦a¦a¦b¦b¦c¦A¦B¦ ¦\n¦é¦É¦😀"), 9);
  }

  /** Pieces of syntax in any order, which is mostly wrong. */
  String scraps() {
    return random.nextInt(3) == 0 ? "[" + run(SCRAPS, 4) + "]" : run(SCRAPS, 5);
  }

  String regex() {
    groups = 0;
    return choice(0);
  }

  private String choice(int depth) {
    StringBuilder out = new StringBuilder();
    for (int pieces = random.nextInt(depth == 0 ? 4 : 3) + (random.nextInt(10) == 0 ? 0 : 1);
        pieces > 0;
        pieces--) {
      out.append(piece(depth));
    }
    return random.nextInt(5) == 0 ? out + "|" + choice(depth) : out.toString();
  }

  private String piece(int depth) {
    int kind = random.nextInt(depth > 1 ? 13 : 22);
    if (kind == 0) {
      return pick(ANCHORS);
    }
    if (kind == 13) {
      int before = groups;
      String sought = choice(depth + 1);
      groups = before;
      return pick(LOOKAROUNDS) + sought + ")";
    }
    String atom;
    if (kind > 13) {
      groups += kind > 15 ? 1 : 0;
      atom = (kind > 15 ? "(" : "(?:") + choice(depth + 1) + ")";
    } else {
      atom = kind < 3 && groups > depth ? "\\" + (1 + random.nextInt(groups)) : pick(ATOMS);
    }
    return random.nextBoolean() ? atom : atom + pick(COUNTS) + (random.nextInt(3) == 0 ? "?" : "");
  }
}

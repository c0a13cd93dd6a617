package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run has compared, and where the two sides differed. */
final class Tally {
  private static final int MISMATCHES_SHOWN = 30;

  record Mismatch(long seed, Mode mode, String sql, String difference) {
    @Override
    public String toString() {
      return "seed %d %s\n  %s\n  %s\n".formatted(seed, mode.labels(), sql, difference);
    }
  }

  private final Map<Feature, Integer> features = new EnumMap<>(Feature.class);
  private final Map<String, Integer> modes = new TreeMap<>();
  private final Map<String, Integer> skipped = new TreeMap<>();
  private final List<Mismatch> mismatches = new ArrayList<>();
  private int compared;
  private int writes;
  private int erred;
  private int empty;

  /** A feature counts only where PostgreSQL ran it, and a mistake only where it refused. */
  synchronized void count(Sql sql, Mode mode, Answer expected) {
    compared++;
    writes += sql.writes() ? 1 : 0;
    if (expected.failed()) {
      erred++;
    } else if (expected.rows().isEmpty() && expected.count() == 0) {
      empty++;
    }
    sql.features().stream()
        .filter(feature -> feature.isMistake() == expected.failed())
        .forEach(feature -> features.merge(feature, 1, Integer::sum));
    mode.labels().forEach(label -> modes.merge(label, 1, Integer::sum));
  }

  synchronized void skip(String reason) {
    skipped.merge(reason, 1, Integer::sum);
  }

  synchronized void fail(Mismatch mismatch) {
    mismatches.add(mismatch);
  }

  synchronized int compared() {
    return compared;
  }

  synchronized int mismatches() {
    return mismatches.size();
  }

  /** The share of statements that gave or changed at least one row. */
  synchronized double shareWithRows() {
    return (compared - erred - empty) / (double) compared;
  }

  synchronized List<Feature> featuresMissed() {
    return Stream.of(Feature.values()).filter(feature -> !features.containsKey(feature)).toList();
  }

  synchronized String shortestMismatches() {
    return mismatches.stream()
        .sorted(Comparator.comparingInt(each -> each.sql().length()))
        .limit(MISMATCHES_SHOWN)
        .map(Mismatch::toString)
        .collect(Collectors.joining("\n"));
  }

  @Override
  public synchronized String toString() {
    return "Compared %d statements: %d writes, %d refused by PostgreSQL, %d empty, %d different\nSkipped: %s\nBy mode: %s\nBy feature: %s"
        .formatted(compared, writes, erred, empty, mismatches.size(), skipped, modes, features);
  }
}

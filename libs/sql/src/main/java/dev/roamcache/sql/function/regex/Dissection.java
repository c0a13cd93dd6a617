package dev.roamcache.sql.function.regex;

import dev.roamcache.sql.function.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Shares a stretch that the automaton accepts among the pattern's parts, to find the groups. */
final class Dissection {
  private final Regex regex;
  private final Simulation simulation;
  private final String text;
  private final Context context;

  /** Each group's start and end, or -1. A part that fails leaves none of its own set. */
  final int[] spans;

  Dissection(Regex regex, Simulation simulation, String text, Context context) {
    this.regex = regex;
    this.simulation = simulation;
    this.text = text;
    this.context = context;
    spans = new int[2 * regex.groups() + 2];
    Arrays.fill(spans, -1);
  }

  /** Whether the node matches just this stretch. Only a back reference can make it fail. */
  boolean fits(Node node, int from, int to) {
    if (!node.needsDissection()) {
      return true;
    }
    context.work(1);
    return switch (node.kind) {
      case GROUP -> group(node, from, to);
      case SEQUENCE -> sequence(node, from, to);
      case CHOICE -> choice(node, from, to);
      case REPEAT -> repeat(node, from, to);
      default -> reference(node, from, to);
    };
  }

  private boolean group(Node node, int from, int to) {
    if (!fits(node.parts.get(0), from, to)) {
      return false;
    }
    spans[2 * node.group] = from;
    spans[2 * node.group + 1] = to;
    return true;
  }

  private void forget(Node node) {
    if (node.firstGroup <= node.lastGroup) {
      Arrays.fill(spans, 2 * node.firstGroup, 2 * node.lastGroup + 2, -1);
    }
  }

  private boolean choice(Node node, int from, int to) {
    int[] joints = regex.automaton.jointsOf(node);
    for (int i = 0; i < node.parts.size(); i++) {
      if (simulation.firstEnd(joints[2 * i], joints[2 * i + 1], from, to, at -> at == to) >= 0
          && fits(node.parts.get(i), from, to)) {
        return true;
      }
    }
    return false;
  }

  private boolean sequence(Node node, int from, int to) {
    int[] joints = regex.automaton.jointsOf(node);
    int last = node.parts.size() - 1;
    context.require((long) last * (to - from) / 8);
    int[] starts = new int[last + 1];
    BitSet[] untried = new BitSet[last + 1];
    starts[0] = from;
    for (int i = 0; i >= 0; ) {
      Node part = node.parts.get(i);
      forget(part);
      if (i == last) {
        if (fits(part, starts[i--], to)) {
          return true;
        }
        continue;
      }
      if (untried[i] == null) {
        untried[i] = simulation.ends(joints[2 * i], joints[2 * i + 1], starts[i], to);
        if (untried[i].cardinality() > 1) {
          // A lone end must be the one by which the automaton accepted the whole.
          untried[i].and(simulation.starts(joints[2 * i + 2], joints[2 * last + 1], starts[i], to));
        }
      }
      int length = takePreferred(untried[i], part);
      if (length < 0) {
        untried[i--] = null;
      } else if (fits(part, starts[i], starts[i] + length)) {
        starts[i + 1] = starts[i] + length;
        i++;
      }
    }
    return false;
  }

  /** Removes and gives the length that a node would rather have, or -1. */
  static int takePreferred(BitSet lengths, Node node) {
    int length = node.greed == Node.Greed.SHORTEST ? lengths.nextSetBit(0) : lengths.length() - 1;
    if (length >= 0) {
      lengths.clear(length);
    }
    return length;
  }

  /** Cuts the stretch into rounds. It is the repeated part's greed that counts here. */
  private boolean repeat(Node node, int from, int to) {
    Node inner = node.parts.get(0);
    boolean needsNoRound = node.least == 0 && from == to;
    if (needsNoRound && inner.greed == Node.Greed.SHORTEST) {
      return true;
    }
    BitSet deadEnds = new BitSet();
    int[] cuts = {from, -1};
    for (int round = 1; round > 0; ) {
      int start = cuts[round - 1];
      int end = nextCut(node, round, start, cuts[round], to);
      cuts[round] = end;
      forget(inner);
      // Once the count of rounds no longer matters, a place that failed once always will.
      boolean uncounted = node.most == Node.UNBOUNDED && round >= node.least;
      if (end < 0) {
        deadEnds.set(start - from, deadEnds.get(start - from) || (uncounted && round > node.least));
        round--;
      } else if (end == to) {
        if (fits(inner, start, end)) {
          return true;
        }
      } else if (!(uncounted && deadEnds.get(end - from))
          && (!inner.refers || fits(inner, start, end))) {
        if (++round == cuts.length) {
          context.require(8L * round);
          cuts = Arrays.copyOf(cuts, 2 * round);
        }
        cuts[round] = -1;
      }
    }
    return needsNoRound;
  }

  /** Where a round could end next, in order of preference, after {@code tried} if any; or -1. */
  private int nextCut(Node node, int round, int start, int tried, int to) {
    int[] joints = regex.automaton.jointsOf(node);
    int owed = node.least - round;
    // A round may be empty only if there are too few characters for the rounds still owed.
    IntPredicate allowed =
        end ->
            end == to
                ? owed <= 0
                : round < node.most
                    && (end > start || (owed > 0 && owed >= text.codePointCount(start, to)));
    if (node.parts.get(0).greed == Node.Greed.SHORTEST) {
      return simulation.firstEnd(
          joints[0], joints[1], start, to, end -> end > tried && allowed.test(end));
    }
    if (tried == start) {
      return -1;
    }
    int limit = tried < 0 ? to : text.offsetByCodePoints(tried, -1);
    BitSet lengths = simulation.ends(joints[0], joints[1], start, limit);
    int length;
    do {
      length = takePreferred(lengths, node.parts.get(0));
    } while (length >= 0 && !allowed.test(start + length));
    return length < 0 ? -1 : start + length;
  }

  private boolean reference(Node node, int from, int to) {
    int start = spans[2 * node.group];
    int end = spans[2 * node.group + 1];
    if (start < 0 || start == end) {
      return start >= 0 && from == to;
    }
    int rounds = 0;
    for (int at = from; at < to; rounds++) {
      context.work(end - start);
      for (int i = start; i < end; ) {
        int wanted = text.codePointAt(i);
        if (at == to || !regex.same(wanted, text.codePointAt(at))) {
          return false;
        }
        i += Character.charCount(wanted);
        at += Character.charCount(text.codePointAt(at));
      }
    }
    return rounds >= node.least && rounds <= node.most;
  }
}

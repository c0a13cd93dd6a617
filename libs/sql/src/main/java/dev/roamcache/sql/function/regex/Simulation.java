package dev.roamcache.sql.function.regex;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.function.regex.Automaton.Arc;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs an automaton over one text, in all of its states at once, so that a run takes time in
 * proportion to the text. Places are indexes into the Java string.
 */
final class Simulation {
  private static final int STEPS_A_REPORT = 1024;

  private final Regex regex;
  private final Automaton automaton;
  private final String text;
  private final Context context;

  /** For each lookaround, the places where it holds. */
  private final List<BitSet> holding = new ArrayList<>();

  /** The states reached at this place, and where the earliest path to each began. */
  private int[] states;

  private int[] origins;
  private int count;
  private int[] earlierStates;
  private int[] earlierOrigins;

  /** A state is among those reached if its mark is the current round. */
  private final int[] marks;

  private int round;
  private @Nullable Arc[] arcs;
  private int goal;
  private int originAtGoal;
  private long steps;

  Simulation(Regex regex, String text, Context context) {
    this.regex = regex;
    this.text = text;
    this.context = context;
    automaton = regex.automaton;
    arcs = automaton.forward;
    states = new int[automaton.states];
    origins = new int[automaton.states];
    earlierStates = new int[automaton.states];
    earlierOrigins = new int[automaton.states];
    marks = new int[automaton.states];
    context.work(automaton.states + 1L);
    context.require((long) automaton.lookarounds.size() * text.length() / 8);
    automaton.lookarounds.forEach(each -> holding.add(placesOf(each)));
  }

  /** One run finds them all, where a run from each place could take quadratic time. */
  private BitSet placesOf(Automaton.Lookaround lookaround) {
    BitSet places = new BitSet();
    IntPredicate note =
        at -> {
          places.set(at);
          return false;
        };
    if (lookaround.behind()) {
      run(automaton.forward, lookaround.start(), lookaround.end(), 0, text.length(), true, note);
    } else {
      run(automaton.backward, lookaround.end(), lookaround.start(), text.length(), 0, true, note);
    }
    if (lookaround.negated()) {
      places.flip(0, text.length() + 1);
    }
    return places;
  }

  /** The places up to {@code to}, less {@code from}, where a match that starts there can end. */
  BitSet ends(int start, int end, int from, int to) {
    BitSet ends = new BitSet();
    firstEnd(
        start,
        end,
        from,
        to,
        at -> {
          ends.set(at - from);
          return false;
        });
    return ends;
  }

  /** The places, less {@code from}, where a match that ends at {@code to} can start. */
  BitSet starts(int start, int end, int from, int to) {
    BitSet starts = new BitSet();
    IntPredicate note =
        at -> {
          starts.set(at - from);
          return false;
        };
    run(automaton.backward, end, start, to, from, false, note);
    return starts;
  }

  /** The nearest end that is wanted of a match that starts at {@code from}, or -1. */
  int firstEnd(int start, int end, int from, int to, IntPredicate wanted) {
    return run(automaton.forward, start, end, from, to, false, wanted);
  }

  /** The nearest end of any match of the whole that starts at {@code from} or later, or -1. */
  int firstEndOfAny(int from) {
    return run(
        automaton.forward, Automaton.START, Automaton.END, from, text.length(), true, at -> true);
  }

  private int run(
      @Nullable Arc[] direction,
      int start,
      int end,
      int from,
      int to,
      boolean startsAnywhere,
      IntPredicate wanted) {
    arcs = direction;
    goal = end;
    newRound();
    int at = from;
    reach(start, at, at);
    while (originAtGoal < 0 || !wanted.test(at)) {
      if (at == to || (count == 0 && !startsAnywhere)) {
        return -1;
      }
      int c = at < to ? text.codePointAt(at) : text.codePointBefore(at);
      at += at < to ? Character.charCount(c) : -Character.charCount(c);
      read(c, at, Integer.MAX_VALUE);
      if (startsAnywhere) {
        reach(start, at, at);
      }
    }
    return at;
  }

  /** The start and end of the earliest match, the longest or shortest there; or null. */
  int @Nullable [] leftmost(int from, boolean shortest) {
    arcs = automaton.forward;
    goal = Automaton.END;
    newRound();
    int start = Integer.MAX_VALUE;
    int end = -1;
    for (int at = from; ; ) {
      if (end < 0) {
        if (count == 0) {
          at = skipHopeless(at);
        }
        reach(Automaton.START, at, at);
      }
      if (originAtGoal >= 0) {
        start = originAtGoal;
        end = at;
      }
      if (at == text.length() || (count == 0 && end >= 0)) {
        return end < 0 ? null : new int[] {start, end};
      }
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      read(c, at, shortest ? start - 1 : start);
    }
  }

  private int skipHopeless(int from) {
    int at = from;
    while (at < text.length() && !regex.mayStartWith(text.charAt(at))) {
      at++;
    }
    steps += (at - from) / 8;
    return at;
  }

  private void newRound() {
    if (++round == Integer.MAX_VALUE) {
      Arrays.fill(marks, 0);
      round = 1;
    }
    count = 0;
    originAtGoal = -1;
    if (++steps >= STEPS_A_REPORT) {
      context.work(steps);
      steps = 0;
    }
  }

  /** Paths stay in the order of their origins, so the first to reach a state is the earliest. */
  private void read(int c, int after, int lastOrigin) {
    int[] before = states;
    int[] beforeOrigins = origins;
    int known = count;
    states = earlierStates;
    origins = earlierOrigins;
    earlierStates = before;
    earlierOrigins = beforeOrigins;
    steps += (long) known * regex.widestBracket;
    newRound();
    for (int i = 0; i < known && beforeOrigins[i] <= lastOrigin; i++) {
      for (Arc arc = before[i] == goal ? null : arcs[before[i]]; arc != null; arc = arc.next()) {
        IntPredicate reads = arc.reads();
        if (reads != null && reads.test(c)) {
          reach(arc.to(), after, beforeOrigins[i]);
        }
      }
    }
  }

  /** Adds a state, and all that can be reached from it without reading. */
  private void reach(int state, int at, int origin) {
    int next = count;
    add(state, origin);
    for (; next < count; next++) {
      if (states[next] == goal) {
        originAtGoal = origin;
        continue;
      }
      for (Arc arc = arcs[states[next]]; arc != null; arc = arc.next()) {
        Anchor anchor = arc.anchor();
        if (arc.reads() == null
            && (anchor == null || anchor.holds(text, at, regex.alphabet))
            && (arc.lookaround() < 0 || holding.get(arc.lookaround()).get(at))) {
          add(arc.to(), origin);
        }
      }
    }
  }

  private void add(int state, int origin) {
    if (marks[state] != round) {
      marks[state] = round;
      states[count] = state;
      origins[count++] = origin;
    }
  }
}

package dev.roamcache.sql.function.regex;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A pattern as states and arcs, which can be followed in either direction.
 *
 * <p>A back reference becomes a copy of its group, so the automaton accepts more than such a
 * pattern does. {@link Dissection} has the last word.
 */
final class Automaton {
  static final int START = 0;
  static final int END = 1;

  private static final int MOST_ARCS = 50_000;
  private static final int MOST_DEPTH = 500;

  /** One of a state's arcs. It reads a character, or checks a place, or is free. */
  record Arc(
      int to,
      @Nullable IntPredicate reads,
      @Nullable Anchor anchor,
      int lookaround,
      @Nullable Arc next) {}

  /** What a lookaround seeks lies between two states of its own. */
  record Lookaround(int start, int end, boolean behind, boolean negated) {}

  /** Those within another come before it. */
  final List<Lookaround> lookarounds = new ArrayList<>();

  @Nullable Arc[] forward = new Arc[16];
  @Nullable Arc[] backward = new Arc[16];
  int states = 2;

  private final Map<Node, int[]> joints = new IdentityHashMap<>();
  private final Map<Node, Integer> lookaroundNumbers = new IdentityHashMap<>();
  private final List<@Nullable Node> groups;
  private int arcs;
  private int depth;
  private int references;

  Automaton(Node tree, List<@Nullable Node> groups) {
    this.groups = groups;
    build(tree, START, END);
  }

  static Failure tooComplex() {
    return ErrorCode.LIMIT.because("the regular expression is too complex");
  }

  /**
   * For a node that needs dissection, the states between which each part lies: part {@code i} is
   * from {@code 2 * i} to {@code 2 * i + 1}.
   */
  int[] jointsOf(Node node) {
    return Objects.requireNonNull(joints.get(node));
  }

  /** Adds no arc into {@code from} or out of {@code to}, so a run between them stays inside. */
  private void build(Node node, int from, int to) {
    if (++depth > MOST_DEPTH) {
      throw tooComplex();
    }
    switch (node.kind) {
      case CHARACTER -> arc(from, to, node.characters, null, -1);
      case ANCHOR -> arc(from, to, null, references > 0 ? null : node.anchor, -1);
      case LOOKAROUND -> arc(from, to, null, null, references > 0 ? -1 : lookaround(node));
      case GROUP -> build(node.parts.get(0), from, to);
      case SEQUENCE -> {
        int at = from;
        for (int i = 0; i < node.parts.size(); i++) {
          int next = i == node.parts.size() - 1 ? to : state();
          part(node, i, at, next);
          at = next;
        }
        if (node.parts.isEmpty()) {
          free(from, to);
        }
      }
      case CHOICE -> {
        for (int i = 0; i < node.parts.size(); i++) {
          part(node, i, from, to);
        }
      }
      case REPEAT, REFERENCE -> repeat(node, from, to);
    }
    depth--;
  }

  private void part(Node whole, int index, int from, int to) {
    if (whole.kind == Node.Kind.REFERENCE) {
      // The text that a group took may come again where the group's anchors do not hold.
      references++;
      build(Objects.requireNonNull(groups.get(whole.group - 1)), from, to);
      references--;
    } else if (whole.needsDissection() && references == 0) {
      int start = state();
      int end = state();
      free(from, start);
      build(whole.parts.get(index), start, end);
      free(end, to);
      // Any copy of a repeated node will do, and the last one overwrites the others whole.
      int[] pairs = joints.computeIfAbsent(whole, same -> new int[2 * whole.parts.size()]);
      pairs[2 * index] = start;
      pairs[2 * index + 1] = end;
    } else {
      build(whole.parts.get(index), from, to);
    }
  }

  private void repeat(Node node, int from, int to) {
    boolean loops = node.most == Node.UNBOUNDED;
    int copies = loops ? Math.max(node.least, 1) : node.most;
    int at = from;
    for (int i = 0; i < copies; i++) {
      if (i >= node.least) {
        free(at, to);
      }
      int end = state();
      if (loops && i == copies - 1) {
        int again = state();
        free(at, again);
        free(end, again);
        at = again;
      }
      part(node, 0, at, end);
      at = end;
    }
    free(at, to);
  }

  private int lookaround(Node node) {
    Integer number = lookaroundNumbers.get(node);
    if (number == null) {
      Lookaround made = new Lookaround(state(), state(), node.behind, node.negated);
      build(node.parts.get(0), made.start, made.end);
      number = lookarounds.size();
      lookarounds.add(made);
      lookaroundNumbers.put(node, number);
    }
    return number;
  }

  private int state() {
    if (states == forward.length) {
      forward = Arrays.copyOf(forward, 2 * states);
      backward = Arrays.copyOf(backward, 2 * states);
    }
    return states++;
  }

  private void free(int from, int to) {
    arc(from, to, null, null, -1);
  }

  private void arc(
      int from, int to, @Nullable IntPredicate reads, @Nullable Anchor anchor, int lookaround) {
    if (++arcs > MOST_ARCS) {
      throw tooComplex();
    }
    forward[from] = new Arc(to, reads, anchor, lookaround, forward[from]);
    backward[to] = new Arc(from, reads, anchor, lookaround, backward[to]);
  }
}

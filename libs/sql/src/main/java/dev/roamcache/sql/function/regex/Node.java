package dev.roamcache.sql.function.regex;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A part of a pattern.
 *
 * <p>The shape of the tree decides what the groups capture: a text is shared out among the parts of
 * a sequence from the left, and each takes as much or as little as its {@link #greed} says.
 */
final class Node {
  static final int UNBOUNDED = Integer.MAX_VALUE;

  enum Kind {
    CHARACTER,
    ANCHOR,
    LOOKAROUND,
    SEQUENCE,
    CHOICE,
    REPEAT,
    GROUP,
    REFERENCE
  }

  /** Which of several matches a part prefers. */
  enum Greed {
    NONE,
    LONGEST,
    SHORTEST;

    boolean opposes(Greed other) {
      return this != NONE && other != NONE && this != other;
    }
  }

  final Kind kind;
  final List<Node> parts;
  Greed greed;

  /** Whether it has parts that prefer opposite things. */
  boolean mixed;

  boolean refers;

  /** The groups that it captures; none if the first is after the last. */
  int firstGroup = Integer.MAX_VALUE;

  int lastGroup;

  /** A group's number, or that of the group referred to. */
  int group;

  int least = 1;
  int most = 1;
  boolean behind;
  boolean negated;
  @Nullable IntPredicate characters;
  @Nullable Anchor anchor;

  private Node(Kind kind, Greed own, List<Node> parts) {
    this.kind = kind;
    this.parts = parts;
    greed = own;
    for (Node part : kind == Kind.LOOKAROUND ? List.<Node>of() : parts) {
      mixed |= part.mixed || greed.opposes(part.greed);
      greed = greed == Greed.NONE ? part.greed : greed;
      refers |= part.refers;
      firstGroup = Math.min(firstGroup, part.firstGroup);
      lastGroup = Math.max(lastGroup, part.lastGroup);
    }
  }

  /** Whether it is not enough to know where a match of it starts and ends. */
  boolean needsDissection() {
    return refers || firstGroup <= lastGroup;
  }

  static Node character(IntPredicate characters) {
    Node node = new Node(Kind.CHARACTER, Greed.NONE, List.of());
    node.characters = characters;
    return node;
  }

  static Node anchor(Anchor anchor) {
    Node node = new Node(Kind.ANCHOR, Greed.NONE, List.of());
    node.anchor = anchor;
    return node;
  }

  static Node lookaround(Node sought, boolean behind, boolean negated) {
    Node node = new Node(Kind.LOOKAROUND, Greed.NONE, List.of(sought));
    node.behind = behind;
    node.negated = negated;
    return node;
  }

  /** Matches the empty text, and lends its greed to what it is part of. */
  static Node empty(Greed greed) {
    return new Node(Kind.SEQUENCE, greed, List.of());
  }

  static Node sequence(List<Node> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : new Node(Kind.SEQUENCE, Greed.NONE, List.copyOf(parts));
  }

  static Node choice(List<Node> branches) {
    return branches.size() == 1 ? branches.get(0) : new Node(Kind.CHOICE, Greed.LONGEST, branches);
  }

  static Node group(int number, Node inner) {
    Node node = new Node(Kind.GROUP, Greed.NONE, List.of(inner));
    node.group = number;
    node.firstGroup = number;
    node.lastGroup = Math.max(node.lastGroup, number);
    return node;
  }

  static Node reference(int number, int least, int most, Greed greed) {
    Node node = new Node(Kind.REFERENCE, greed, List.of());
    node.group = number;
    node.refers = true;
    node.least = least;
    node.most = most;
    return node;
  }

  static Node repeat(Node inner, int least, int most, Greed greed) {
    Node node = new Node(Kind.REPEAT, greed, List.of(inner));
    node.least = least;
    node.most = most;
    if (least == 0 || inner.refers || !inner.needsDissection()) {
      return node;
    }
    // Only the last round captures, and it gets what the earlier ones, taken as one, leave over.
    node.least--;
    node.most -= most == UNBOUNDED ? 0 : 1;
    node.firstGroup = Integer.MAX_VALUE;
    node.lastGroup = 0;
    return sequence(List.of(node, inner));
  }
}

package dev.roamcache.sql.function.regex;

import dev.roamcache.sql.function.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * A compiled regular expression.
 *
 * <p>Unlike Java's, it takes the longest or the shortest match at the earliest place, whichever the
 * pattern as a whole prefers, and only then works out the groups.
 */
public final class Regex {
  final Node tree;
  final Automaton automaton;
  final Alphabet alphabet;
  final int widestBracket;
  private final int groups;
  private final boolean ignoresCase;

  /** The ASCII characters at which a match could start. */
  private final boolean[] openers = new boolean[0x80];

  /** Compiles a pattern under the letters of a flags argument, which do not include {@code g}. */
  public Regex(String pattern, String flags, Alphabet alphabet) {
    RegexParser parser = new RegexParser(pattern, flags, alphabet);
    this.alphabet = alphabet;
    tree = parser.parse();
    automaton = new Automaton(tree, parser.groups);
    groups = parser.groups.size();
    widestBracket = parser.widestBracket;
    ignoresCase = parser.options.ignoresCase;
    findOpeners();
  }

  private void findOpeners() {
    List<Integer> reached = new ArrayList<>(List.of(Automaton.START));
    BitSet seen = new BitSet();
    Set<IntPredicate> first = new HashSet<>();
    for (int i = 0; i < reached.size(); i++) {
      for (Automaton.Arc arc = automaton.forward[reached.get(i)]; arc != null; arc = arc.next()) {
        if (arc.reads() != null) {
          first.add(arc.reads());
        } else if (!seen.get(arc.to())) {
          seen.set(arc.to());
          reached.add(arc.to());
        }
      }
    }
    Arrays.fill(openers, seen.get(Automaton.END));
    for (IntPredicate reads : first) {
      for (int c = 0; c < openers.length; c++) {
        openers[c] = openers[c] || reads.test(c);
      }
    }
  }

  public int groups() {
    return groups;
  }

  public Matches in(String text, Context context) {
    return new Matches(this, text, context);
  }

  boolean mayStartWith(char c) {
    return c >= openers.length || openers[c];
  }

  boolean same(int a, int b) {
    return a == b || (ignoresCase && alphabet.lower(a) == alphabet.lower(b));
  }
}

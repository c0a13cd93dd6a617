package dev.roamcache.sql.function.regex;

import dev.roamcache.sql.function.Context;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The matches of a pattern in a text, one after another. Places are indexes into the string. */
public final class Matches {
  private final Regex regex;
  private final String text;
  private final Context context;
  private final Simulation simulation;
  private @Nullable Dissection dissection;
  private int from;
  private int start;
  private int end;

  Matches(Regex regex, String text, Context context) {
    this.regex = regex;
    this.text = text;
    this.context = context;
    simulation = new Simulation(regex, text, context);
  }

  /** Starts the search after so many characters. Anchors and lookbehinds still see them. */
  public Matches skipping(long characters) {
    boolean beyond = characters > text.codePointCount(0, text.length());
    from = beyond ? text.length() + 1 : text.offsetByCodePoints(0, (int) characters);
    return this;
  }

  /** Moves to the next match, if there is one. */
  public boolean next() {
    dissection = null;
    if (from > text.length() || !(regex.tree.refers ? findByTrial() : find())) {
      from = text.length() + 1;
      return false;
    }
    from = start == end ? after(end) : end;
    return true;
  }

  private int after(int at) {
    return at + (at < text.length() ? Character.charCount(text.codePointAt(at)) : 1);
  }

  private boolean find() {
    int[] span = simulation.leftmost(from, regex.tree.greed == Node.Greed.SHORTEST);
    if (span != null) {
      start = span[0];
      end = span[1];
    }
    return span != null;
  }

  /** With back references the automaton only proposes, and each proposal has to be dissected. */
  private boolean findByTrial() {
    Dissection trial = new Dissection(regex, simulation, text, context);
    start = from;
    // PostgreSQL too starts no new batch at the very end, and so can miss an empty match there.
    do {
      int lastStart = simulation.firstEndOfAny(start);
      if (lastStart < 0) {
        return false;
      }
      for (; start <= lastStart; start = after(start)) {
        BitSet lengths = simulation.ends(Automaton.START, Automaton.END, start, text.length());
        while (!lengths.isEmpty()) {
          end = start + Dissection.takePreferred(lengths, regex.tree);
          if (trial.fits(regex.tree, start, end)) {
            dissection = trial;
            return true;
          }
        }
      }
    } while (start < text.length());
    return false;
  }

  /** Where a group starts, or -1 if it took no part. Group 0 is the whole match. */
  public int start(int group) {
    return group == 0 ? start : spans()[2 * group];
  }

  public int end(int group) {
    return group == 0 ? end : spans()[2 * group + 1];
  }

  /** What a group took; null if it took no part, or if the pattern has no such group. */
  public @Nullable String group(int group) {
    return group > regex.groups() || start(group) < 0
        ? null
        : text.substring(start(group), end(group));
  }

  public int groups() {
    return regex.groups();
  }

  private int[] spans() {
    if (dissection == null) {
      dissection = new Dissection(regex, simulation, text, context);
      dissection.fits(regex.tree, start, end);
    }
    return dissection.spans;
  }
}

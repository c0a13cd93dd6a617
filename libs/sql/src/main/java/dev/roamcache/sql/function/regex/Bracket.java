package dev.roamcache.sql.function.regex;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Reads a bracket expression, such as {@code [^a-z[:digit:]]}. */
final class Bracket {
  private static final int A_CLASS = -1;

  private final Source source;
  private final Options options;
  private final Alphabet alphabet;
  private final int groupsSoFar;
  private final List<IntPredicate> members = new ArrayList<>();

  Bracket(Source source, Options options, Alphabet alphabet, int groupsSoFar) {
    this.source = source;
    this.options = options;
    this.alphabet = alphabet;
    this.groupsSoFar = groupsSoFar;
  }

  /** One character, in or out of brackets. With case ignored, a title case misses itself. */
  static IntPredicate single(int character, Options options, Alphabet alphabet) {
    int lower = options.ignoresCase ? alphabet.lower(character) : character;
    int upper = options.ignoresCase ? alphabet.upper(character) : character;
    return c -> c == lower || c == upper;
  }

  /** Reads from after the opening bracket. */
  IntPredicate read() {
    boolean negated = source.takes("^");
    for (boolean first = true; first || !source.takes("]"); first = false) {
      if (!first && seesDash()) {
        throw Source.invalid("invalid character range");
      }
      int low = element();
      if (low != A_CLASS && seesDash()) {
        source.at++;
        members.add(range(low, element()));
      } else if (low != A_CLASS) {
        members.add(single(low, options, alphabet));
      }
    }
    if (negated && options.stopsAtNewline) {
      members.add(c -> c == '\n');
    }
    return c -> {
      for (IntPredicate member : members) {
        if (member.test(c)) {
          return !negated;
        }
      }
      return negated;
    };
  }

  /** How many tests a character may have to pass. */
  int size() {
    return members.size();
  }

  private boolean seesDash() {
    return source.sees("-") && !source.sees("-]");
  }

  private IntPredicate range(int low, int high) {
    if (high < low) {
      throw Source.invalid("invalid character range");
    }
    IntPredicate within = c -> c >= low && c <= high;
    if (!options.ignoresCase) {
      return within;
    }
    IntStream beyondAscii =
        high >= 0x80 && alphabet.goesBeyondAscii() ? UnicodeTables.cased() : IntStream.empty();
    int[] others =
        IntStream.concat(IntStream.rangeClosed('A', 'z'), beyondAscii)
            .filter(within)
            .flatMap(c -> IntStream.of(alphabet.lower(c), alphabet.upper(c)))
            .filter(within.negate())
            .sorted()
            .toArray();
    return c -> within.test(c) || Arrays.binarySearch(others, c) >= 0;
  }

  /** A character; or {@link #A_CLASS}, which is then among the members and can end no range. */
  private int element() {
    if (source.takes("[.")) {
      return named(".]");
    }
    IntPredicate characters;
    if (source.takes("[=")) {
      characters = single(named("=]"), options, alphabet);
    } else if (source.takes("[:")) {
      String name = until(":]");
      boolean eitherCase = options.ignoresCase && (name.equals("lower") || name.equals("upper"));
      characters = alphabet.named(eitherCase ? "alpha" : name);
      if (characters == null) {
        throw Source.invalid("invalid character class");
      }
    } else if (source.takes("\\")) {
      if (source.reference(groupsSoFar) > 0) {
        throw Source.invalid("invalid escape \\ sequence");
      }
      characters = source.shorthand(alphabet);
      if (characters == null) {
        return source.escaped();
      }
    } else if (source.peek() < 0) {
      throw Source.invalid("brackets [] not balanced");
    } else {
      return source.next();
    }
    members.add(characters);
    return A_CLASS;
  }

  private int named(String closer) {
    String name = until(closer);
    if (name.codePointCount(0, name.length()) == 1) {
      return name.codePointAt(0);
    }
    if (name.matches("[A-Za-z][-A-Za-z1-4]+")) {
      throw ErrorCode.UNSUPPORTED.because(
          "naming a character in a regular expression, as "
              + Input.quoted(name)
              + " does, is not supported");
    }
    throw Source.invalid("invalid collating element");
  }

  private String until(String closer) {
    String name = source.until(closer);
    if (name == null) {
      throw Source.invalid("brackets [] not balanced");
    }
    return name;
  }
}

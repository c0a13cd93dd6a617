package dev.roamcache.sql.function.regex;

import dev.roamcache.sql.function.regex.Node.Greed;
import dev.roamcache.sql.type.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Reads what PostgreSQL's manual calls an advanced regular expression. */
final class RegexParser {
  private static final int MOST_LENGTH = 50_000;
  private static final int MOST_DEPTH = 100;
  private static final int MOST_COUNT = 255;
  private static final Quantifier ONCE = new Quantifier(1, 1, Greed.NONE);
  private static final String ANCHOR_LETTERS = "AZmMyY";
  private static final List<Anchor> ANCHORS =
      List.of(
          Anchor.TEXT_START,
          Anchor.TEXT_END,
          Anchor.WORD_START,
          Anchor.WORD_END,
          Anchor.WORD_EDGE,
          Anchor.NO_WORD_EDGE);

  private record Quantifier(int least, int most, Greed greed) {}

  final Options options = new Options();

  /** The groups by number less one. One that is still open is null. */
  final List<@Nullable Node> groups = new ArrayList<>();

  /** The most tests that one character of a text may meet at one place of the pattern. */
  int widestBracket = 1;

  private final Source source;
  private final Alphabet alphabet;
  private int depth;
  private int lookarounds;

  RegexParser(String pattern, String flags, Alphabet alphabet) {
    if (pattern.length() > MOST_LENGTH) {
      throw Automaton.tooComplex();
    }
    source = new Source(pattern);
    this.alphabet = alphabet;
    options.add(flags);
  }

  Node parse() {
    if (!options.literal) {
      leadingOptions();
    } else if (options.expanded || options.stopsAtNewline || options.anchorsAtNewline) {
      throw Source.invalid("option q does not go with m, n, p, w or x");
    }
    if (options.literal) {
      List<Node> characters = new ArrayList<>();
      while (source.peek() >= 0) {
        characters.add(single(source.next()));
      }
      return Node.sequence(characters);
    }
    Node tree = choice();
    if (source.peek() >= 0) {
      throw Source.invalid("parentheses () not balanced");
    }
    return tree;
  }

  private void leadingOptions() {
    if (source.takes("***=")) {
      options.literal = true;
      return;
    }
    source.takes("***:");
    int start = source.at;
    if (source.takes("(?") && Utf8.digit(source.peek(), 36) >= 10) {
      String letters = source.until(")");
      if (letters == null) {
        throw Source.invalid("invalid embedded option");
      }
      options.add(letters);
    } else {
      source.at = start;
    }
  }

  private Node choice() {
    List<Node> branches = new ArrayList<>();
    do {
      branches.add(branch());
    } while (source.takes("|"));
    return Node.choice(branches);
  }

  /** Neighbours that capture nothing and agree in greed become one part, and are shared out so. */
  private Node branch() {
    List<Node> parts = new ArrayList<>();
    List<Node> run = new ArrayList<>();
    Greed greedOfRun = Greed.NONE;
    while (!atEndOfBranch()) {
      Node piece = piece();
      if (piece.needsDissection() || piece.mixed || greedOfRun.opposes(piece.greed)) {
        if (!run.isEmpty()) {
          parts.add(Node.sequence(run));
        }
        parts.add(piece);
        run.clear();
        greedOfRun = Greed.NONE;
      } else {
        run.add(piece);
        greedOfRun = greedOfRun == Greed.NONE ? piece.greed : greedOfRun;
      }
    }
    if (!run.isEmpty()) {
      parts.add(Node.sequence(run));
    }
    return Node.sequence(parts);
  }

  private boolean atEndOfBranch() {
    skipComments();
    return source.peek() < 0 || source.sees("|") || source.sees(")");
  }

  private Node piece() {
    Node constraint = constraint();
    if (constraint != null) {
      return constraint;
    }
    int start = source.at;
    int number = source.takes("\\") ? source.reference(groups.size()) : 0;
    if (number > 0) {
      return reference(number);
    }
    source.at = start;
    Node atom = atom();
    Quantifier count = quantifier();
    if (count.most == 0) {
      return Node.empty(Greed.NONE);
    }
    if (count.least == 1 && count.most == 1) {
      if (count.greed == Greed.NONE || (count.greed == atom.greed && !atom.mixed)) {
        return atom;
      }
      if (atom.greed == Greed.NONE && atom.needsDissection()) {
        // PostgreSQL drops such a quantifier, and keeps its greed only if something follows.
        return atEndOfBranch() ? atom : Node.sequence(List.of(atom, Node.empty(count.greed)));
      }
    }
    return Node.repeat(atom, count.least, count.most, count.greed);
  }

  private Node reference(int number) {
    if (lookarounds > 0 || number > groups.size() || groups.get(number - 1) == null) {
      throw Source.invalid("invalid backreference number");
    }
    Quantifier count = quantifier();
    return count.most == 0
        ? Node.empty(Greed.NONE)
        : Node.reference(number, count.least, count.most, count.greed);
  }

  private @Nullable Node constraint() {
    if (source.takes("^")) {
      return Node.anchor(options.anchorsAtNewline ? Anchor.LINE_START : Anchor.TEXT_START);
    }
    if (source.takes("$")) {
      return Node.anchor(options.anchorsAtNewline ? Anchor.LINE_END : Anchor.TEXT_END);
    }
    if (source.takes("[[:<:]]")) {
      return Node.anchor(Anchor.WORD_START);
    }
    if (source.takes("[[:>:]]")) {
      return Node.anchor(Anchor.WORD_END);
    }
    int start = source.at;
    int letter = source.takes("\\") ? ANCHOR_LETTERS.indexOf(source.next()) : -1;
    if (letter >= 0) {
      return Node.anchor(ANCHORS.get(letter));
    }
    source.at = start;
    for (String opener : List.of("(?=", "(?!", "(?<=", "(?<!")) {
      if (source.takes(opener)) {
        lookarounds++;
        Node sought = parenthesized();
        lookarounds--;
        return Node.lookaround(sought, opener.contains("<"), opener.contains("!"));
      }
    }
    return null;
  }

  private Node atom() {
    if (source.takes("(?:") || (lookarounds > 0 && source.takes("("))) {
      return parenthesized();
    }
    if (takesOpeningBrace() || "*+?".indexOf(source.peek()) >= 0) {
      throw Source.invalid("quantifier operand invalid");
    }
    int c = source.next();
    return switch (c) {
      case '(' -> {
        groups.add(null);
        int number = groups.size();
        Node group = Node.group(number, parenthesized());
        groups.set(number - 1, group);
        yield group;
      }
      case '[' -> {
        Bracket bracket = new Bracket(source, options, alphabet, groups.size());
        Node node = Node.character(bracket.read());
        widestBracket = Math.max(widestBracket, bracket.size());
        yield node;
      }
      case '.' -> Node.character(options.stopsAtNewline ? any -> any != '\n' : any -> true);
      case '\\' -> {
        IntPredicate members = source.shorthand(alphabet);
        yield members == null ? single(source.escaped()) : Node.character(members);
      }
      default -> single(c);
    };
  }

  private Node single(int character) {
    return Node.character(Bracket.single(character, options, alphabet));
  }

  private Node parenthesized() {
    if (++depth > MOST_DEPTH) {
      throw Automaton.tooComplex();
    }
    Node inner = choice();
    depth--;
    if (!source.takes(")")) {
      throw Source.invalid("parentheses () not balanced");
    }
    return inner;
  }

  private Quantifier quantifier() {
    skipComments();
    if ("*+?".indexOf(source.peek()) >= 0) {
      int sign = source.next();
      return new Quantifier(sign == '+' ? 1 : 0, sign == '?' ? 1 : Node.UNBOUNDED, greed());
    }
    if (!takesOpeningBrace()) {
      return ONCE;
    }
    int least = count();
    boolean exact = !source.takes(",");
    skipSpace();
    int most = exact ? least : Alphabet.isDigit(source.peek()) ? count() : Node.UNBOUNDED;
    if (least > most || !source.takes("}")) {
      throw Source.invalid("invalid repetition count(s)");
    }
    Greed greed = greed();
    return new Quantifier(least, most, exact ? Greed.NONE : greed);
  }

  private Greed greed() {
    return source.takes("?") ? Greed.SHORTEST : Greed.LONGEST;
  }

  /** A brace with no digit after it is an ordinary character. */
  private boolean takesOpeningBrace() {
    int start = source.at;
    if (source.takes("{")) {
      skipSpace();
      if (Alphabet.isDigit(source.peek())) {
        return true;
      }
    }
    source.at = start;
    return false;
  }

  private int count() {
    int count = 0;
    while (Alphabet.isDigit(source.peek())) {
      count = count * 10 + source.next() - '0';
      if (count > MOST_COUNT) {
        throw Source.invalid("invalid repetition count(s)");
      }
      skipSpace();
    }
    return count;
  }

  private void skipComments() {
    for (skipSpace(); source.takes("(?#"); skipSpace()) {
      source.until(")");
    }
  }

  private void skipSpace() {
    while (options.expanded && source.peek() >= 0) {
      if (source.takes("#")) {
        source.until("\n");
      } else if (alphabet.isSpace(source.peek())) {
        source.next();
      } else {
        return;
      }
    }
  }
}

package dev.roamcache.sql.parser;

import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Reads calls: the arguments, which the standard lets some functions spell with keywords, and
 * windows.
 */
final class CallParser {
  private static final Set<String> TYPED_BY_COLUMNS =
      Set.of("coalesce", "nullif", "greatest", "least", "length");

  /** The names of the arguments of {@code make_interval}, which is seldom called without them. */
  private static final List<String> INTERVAL_PARTS =
      List.of("years", "months", "weeks", "days", "hours", "mins", "secs");

  private final Reading reading;
  private final Tokens tokens;

  CallParser(Reading reading, Tokens tokens) {
    this.reading = reading;
    this.tokens = tokens;
  }

  Term.Call call() {
    int at = tokens.peek().start();
    Name written = tokens.label();
    String name = written.folded();
    tokens.expect("(");
    if (!written.quoted() && name.equals("trim")) {
      return tokens.closed(trim(at));
    }
    boolean distinct = !tokens.take("ALL") && tokens.take("DISTINCT");
    boolean star = tokens.take("*");
    List<Term> arguments =
        star || tokens.at(")") ? List.of() : arguments(written.quoted() ? "" : name);
    if (name.equals("count") && arguments.isEmpty() && !star) {
      throw Place.invalid("count takes * or a value", at);
    }
    if (!TYPED_BY_COLUMNS.contains(name)) {
      reading.cast(arguments, Placeholder.Role.COMPUTED);
    }
    List<Query.Sort> order = tokens.closed(reading.queries.orderBy());
    boolean within = tokens.take("WITHIN", "GROUP", "(");
    if (within) {
      order = tokens.closed(reading.queries.orderBy());
    }
    Term filter = tokens.take("FILTER", "(", "WHERE") ? tokens.closed(reading.term()) : null;
    Window over = null;
    if (tokens.take("OVER")) {
      over = tokens.at("(") ? window() : new Window(tokens.name(), List.of(), List.of(), null);
    }
    return new Term.Call(name, arguments, distinct, order, within, filter, over, at);
  }

  private List<Term> arguments(String name) {
    if (name.equals("extract") && tokens.ahead(1).is("FROM")) {
      Term field = new Term.Literal(Type.TEXT, tokens.next().text().toLowerCase(Locale.ROOT));
      tokens.next();
      return List.of(field, reading.term());
    }
    if (name.equals("position")) {
      Term sought = reading.terms.operand();
      tokens.expect("IN");
      return List.of(reading.terms.operand(), sought);
    }
    if (name.equals("make_interval")) {
      return intervalParts();
    }
    if (tokens.ahead(1).is("=>") || tokens.at("VARIADIC")) {
      throw tokens.unsupported(tokens.at("VARIADIC") ? "VARIADIC" : "a named argument");
    }
    List<Term> arguments = tokens.list(reading::term);
    if (name.equals("overlay") && tokens.take("PLACING")) {
      arguments.add(reading.term());
    }
    if ((name.equals("substring") || name.equals("overlay")) && tokens.at("FROM", "FOR")) {
      Term from = reading.clause("FROM");
      Term length = reading.clause("FOR");
      from = from == null ? reading.clause("FROM") : from;
      arguments.add(from == null ? PrimaryParser.number("1") : from);
      arguments.addAll(length == null ? List.of() : List.of(length));
    }
    return arguments;
  }

  private List<Term> intervalParts() {
    List<Term> parts =
        new ArrayList<>(Collections.nCopies(INTERVAL_PARTS.size(), PrimaryParser.number("0")));
    int next = 0;
    do {
      if (tokens.ahead(1).is("=>")) {
        next = INTERVAL_PARTS.indexOf(tokens.label().folded());
        tokens.next();
      }
      if (next < 0 || next >= parts.size()) {
        throw Place.invalid("make_interval takes " + INTERVAL_PARTS, tokens.peek().start());
      }
      parts.set(next++, reading.term());
    } while (tokens.take(","));
    return parts;
  }

  private Term.Call trim(int at) {
    String name = tokens.take("LEADING") ? "ltrim" : tokens.take("TRAILING") ? "rtrim" : "btrim";
    tokens.take("BOTH");
    tokens.take("FROM");
    List<Term> arguments = tokens.list(reading::term);
    if (tokens.take("FROM")) {
      arguments.add(0, reading.term());
    }
    return Term.Call.plain(name, at, arguments.toArray(new Term[0]));
  }

  Window window() {
    tokens.expect("(");
    Name base =
        tokens.atName() && !tokens.at("PARTITION", "ROWS", "RANGE", "GROUPS")
            ? tokens.name()
            : null;
    List<Term> partition = tokens.take("PARTITION", "BY") ? tokens.list(reading::term) : List.of();
    List<Query.Sort> order = reading.queries.orderBy();
    return tokens.closed(
        new Window(base, partition, order, tokens.at("ROWS", "RANGE", "GROUPS") ? frame() : null));
  }

  private Window.Frame frame() {
    int at = tokens.peek().start();
    Window.Unit unit = Window.Unit.valueOf(tokens.next().upper());
    boolean between = tokens.take("BETWEEN");
    Window.Edge start = edge();
    Window.Edge end = Window.Frame.DEFAULT.end();
    if (between) {
      tokens.expect("AND");
      end = edge();
    }
    if (start.reach().compareTo(end.reach()) > 0
        || start.reach() == Window.Reach.UNBOUNDED_FOLLOWING
        || end.reach() == Window.Reach.UNBOUNDED_PRECEDING) {
      throw Place.invalid("the window's frame ends before it starts", at);
    }
    for (Window.Exclusion exclusion : Window.Exclusion.values()) {
      if (tokens.take(("EXCLUDE_" + exclusion).split("_"))) {
        return new Window.Frame(unit, start, end, exclusion);
      }
    }
    return new Window.Frame(unit, start, end, Window.Exclusion.NO_OTHERS);
  }

  private Window.Edge edge() {
    for (Window.Reach reach :
        List.of(
            Window.Reach.UNBOUNDED_PRECEDING,
            Window.Reach.CURRENT_ROW,
            Window.Reach.UNBOUNDED_FOLLOWING)) {
      if (tokens.take(reach.name().split("_"))) {
        return new Window.Edge(reach, null);
      }
    }
    Term offset = reading.terms.operand();
    if (!tokens.at("PRECEDING", "FOLLOWING")) {
      throw tokens.unexpected("PRECEDING or FOLLOWING");
    }
    return new Window.Edge(Window.Reach.valueOf(tokens.next().upper()), offset);
  }
}

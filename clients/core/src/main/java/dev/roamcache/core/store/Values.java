package dev.roamcache.core.store;

import dev.roamcache.protocol.predicate.Comparisons;
import dev.roamcache.protocol.predicate.Operator;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The values of one column that a condition may let through, as spans of their {@link KeyBytes}.
 *
 * @param spans in order, and apart
 * @param points whether each span is a single value
 */
record Values(List<Span> spans, boolean points) {
  private static final byte[] LEAST = {KeyBytes.VALUE};
  private static final byte[] NULL = {KeyBytes.NULL};

  static final Values ANY = new Values(List.of(Span.under(Span.NO_BYTES)), false);
  static final Values NOT_NULL = new Values(List.of(new Span(LEAST, NULL)), false);
  static final Values ONLY_NULL = new Values(List.of(Span.under(NULL)), true);

  static Values of(Predicate where, String column, DataType type) {
    if (where instanceof Predicate.Leaf leaf) {
      return leaf.column().equals(column) ? of(leaf, type) : ANY;
    }
    Values all = ANY;
    List<Values> options = new ArrayList<>();
    for (Predicate part : Predicates.parts(where)) {
      Values own = of(part, column, type);
      if (where instanceof Predicate.All) {
        all = all.and(own);
      } else if (own == ANY) {
        return ANY;
      } else {
        options.add(own);
      }
    }
    return where instanceof Predicate.All ? all : union(options);
  }

  private static Values of(Predicate.Leaf leaf, DataType type) {
    if (leaf instanceof Predicate.IsNull test) {
      return test.negated() ? NOT_NULL : ONLY_NULL;
    }
    Form form = Form.of(Type.of(Comparisons.operandType(type)));
    if (leaf instanceof Predicate.Compare test) {
      return of(test.op(), KeyBytes.of(type, form.stored(test.value())));
    }
    if (leaf instanceof Predicate.In test && !test.negated()) {
      return union(
          test.values().stream()
              .map(value -> of(Operator.EQ, KeyBytes.of(type, form.stored(value))))
              .toList());
    }
    if (leaf instanceof Predicate.Like like
        && !like.negated()
        && type.kind() == Kind.TEXT
        && type.folding() == null) {
      String start = like.pattern().split("[%_\\\\]", 2)[0];
      return start.isEmpty()
          ? NOT_NULL
          : new Values(
              List.of(Span.under(Span.join(LEAST, start.getBytes(StandardCharsets.UTF_8)))), false);
    }
    return NOT_NULL;
  }

  static Values of(Operator operator, byte[] value) {
    Span point = Span.under(value);
    Span span =
        switch (operator) {
          case EQ -> point;
          case NE -> new Span(LEAST, NULL);
          case LT -> new Span(LEAST, point.from());
          case LE -> new Span(LEAST, point.to());
          case GT -> new Span(point.to(), NULL);
          case GE -> new Span(point.from(), NULL);
        };
    return operator == Operator.NE ? NOT_NULL : new Values(List.of(span), operator == Operator.EQ);
  }

  private static Values union(List<Values> options) {
    List<Span> merged = new ArrayList<>();
    for (Span span :
        options.stream()
            .flatMap(each -> each.spans.stream())
            .sorted((a, b) -> Span.compare(a.from(), b.from()))
            .toList()) {
      Span last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last == null || Span.compare(span.from(), last.to()) > 0) {
        merged.add(span);
      } else if (Span.compare(span.to(), last.to()) > 0) {
        merged.set(merged.size() - 1, new Span(last.from(), span.to()));
      }
    }
    return new Values(merged, options.stream().allMatch(Values::points));
  }

  Values and(Values other) {
    if (this == ANY || other == ANY) {
      return this == ANY ? other : this;
    }
    List<Span> both = new ArrayList<>();
    for (int i = 0, j = 0; i < spans.size() && j < other.spans.size(); ) {
      Span a = spans.get(i);
      Span b = other.spans.get(j);
      boolean endsFirst = Span.compare(a.to(), b.to()) < 0;
      Span common =
          new Span(
              Span.compare(a.from(), b.from()) > 0 ? a.from() : b.from(),
              endsFirst ? a.to() : b.to());
      if (!common.isEmpty()) {
        both.add(common);
      }
      i += endsFirst ? 1 : 0;
      j += endsFirst ? 0 : 1;
    }
    return new Values(both, points || other.points);
  }

  /** How many ends of the column's range the spans stop short of. */
  int bounds() {
    if (this == ANY || spans.isEmpty()) {
      return this == ANY ? 0 : 2;
    }
    return (Span.compare(spans.get(0).from(), LEAST) > 0 ? 1 : 0)
        + (Span.compare(spans.get(spans.size() - 1).to(), NULL) < 0 ? 1 : 0);
  }
}

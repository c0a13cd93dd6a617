package dev.roamcache.sql.tree;

import dev.roamcache.sql.parser.Window;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call of a window function with its frame. */
public record Framed(
    Gathering call, Window.Unit unit, Edge start, Edge end, Window.Exclusion exclusion) {
  /**
   * One end of a frame.
   *
   * @param span for an offset in a RANGE: the order's key, and that key moved by the offset, in a
   *     type in which neither overflows
   */
  public record Edge(Window.Reach reach, @Nullable Expr offset, List<Expr> span) {
    Edge map(UnaryOperator<Expr> change) {
      return new Edge(reach, offset, span.stream().map(change).toList());
    }
  }

  public List<Expr> expressions() {
    List<Expr> all = call.expressions();
    for (Edge edge : List.of(start, end)) {
      all.addAll(edge.span());
      Stream.ofNullable(edge.offset()).forEach(all::add);
    }
    return all;
  }

  public Framed map(UnaryOperator<Expr> change) {
    return new Framed(call.map(change), unit, start.map(change), end.map(change), exclusion);
  }
}

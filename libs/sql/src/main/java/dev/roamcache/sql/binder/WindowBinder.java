package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.parser.Window;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Framed;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.List;

/** Binds the window of a call. */
final class WindowBinder {
  private final Scope scope;
  private final Binding binding;
  private final TermBinder terms;

  WindowBinder(Scope scope, TermBinder terms) {
    this.scope = scope;
    this.terms = terms;
    binding = scope.binding;
  }

  Expr bind(Gathering call, Type result, Window written) {
    Block block = scope.block;
    if (block.allowed != Block.Allowed.ALL) {
      throw ErrorCode.INVALID.because(
          "a window function can only stand in the select list or ORDER BY");
    }
    if (call.distinct() || !call.order().isEmpty()) {
      throw ErrorCode.INVALID.because(
          "a window function takes no DISTINCT, and no ORDER BY among its arguments");
    }
    if (call.signature().body() instanceof Body.Positional && !call.filter().equals(Expr.TRUE)) {
      throw ErrorCode.INVALID.because("only an aggregate takes FILTER");
    }
    Window window = whole(written, 0);
    List<Expr> partition = terms.bind(window.partition()).stream().map(binding::ordered).toList();
    List<Order> order = window.order().stream().map(terms::order).toList();
    Window.Frame frame = window.frame() == null ? Window.Frame.DEFAULT : window.frame();
    if (frame.unit() == Window.Unit.GROUPS && order.isEmpty()) {
      throw ErrorCode.INVALID.because("a frame of GROUPS needs ORDER BY");
    }
    Framed framed =
        new Framed(
            call,
            frame.unit(),
            edge(frame.start(), frame.unit(), order),
            edge(frame.end(), frame.unit(), order),
            frame.exclusion());
    Reads reads =
        Reads.of(new Rel.Windowed(Rel.ONE_ROW, partition, order, List.of(framed)).expressions());
    if (reads.any(block.windowSlots()) || reads.any(block.generatorSlots())) {
      throw ErrorCode.INVALID.because(
          "a window function, or one that gives rows, cannot stand inside a window function");
    }
    return block.windows.computeIfAbsent(
        new Block.Over(partition, order, framed), same -> binding.slot(result));
  }

  /** The window with what it takes from the one that it names. */
  private Window whole(Window window, int depth) {
    if (window.base() == null) {
      return window;
    }
    Window named = scope.block.named.get(window.base().folded());
    if (named == null || depth > scope.block.named.size()) {
      throw ErrorCode.INVALID.because("there is no window " + window.base().text());
    }
    Window base = whole(named, depth + 1);
    boolean adds = !window.order().isEmpty() || window.frame() != null;
    if (!window.partition().isEmpty()
        || (!window.order().isEmpty() && !base.order().isEmpty())
        || (adds && base.frame() != null)) {
      throw ErrorCode.INVALID.because(
          "a window cannot replace the partition, order or frame of " + window.base().text());
    }
    return adds
        ? new Window(
            null,
            base.partition(),
            window.order().isEmpty() ? base.order() : window.order(),
            window.frame())
        : base;
  }

  private Framed.Edge edge(Window.Edge edge, Window.Unit unit, List<Order> order) {
    if (edge.offset() == null) {
      return new Framed.Edge(edge.reach(), null, List.of());
    }
    Expr offset = terms.bind(edge.offset());
    if (Reads.of(offset).any(scope.slots()) || Reads.of(offset).any(scope.block.aggregateSlots())) {
      throw ErrorCode.INVALID.because("a frame's offset cannot read a column");
    }
    if (unit != Window.Unit.RANGE) {
      return new Framed.Edge(
          edge.reach(), binding.convert(offset, Type.INT8, Coercions.Use.ASSIGNMENT), List.of());
    }
    if (order.size() != 1) {
      throw ErrorCode.INVALID.because("a RANGE with an offset needs one column in ORDER BY");
    }
    Expr key = order.get(0).value();
    Base base = key.type().base();
    Type wide;
    if (base.isNumber()) {
      wide = base.isFloat() ? Type.FLOAT8 : Type.NUMERIC;
      offset = binding.convert(offset, base.isInteger() ? Type.INT8 : wide);
    } else if (base.category() == 'D' || base == Base.INTERVAL) {
      wide = base.hasDate() ? Type.of(base == Base.DATE ? Base.TIMESTAMP : base) : Type.INTERVAL;
      offset = binding.convert(offset, Type.INTERVAL);
    } else {
      throw ErrorCode.INVALID.because("a RANGE over " + key.type() + " takes no offset");
    }
    Expr widened = binding.convert(key, wide);
    boolean back = (edge.reach() == Window.Reach.PRECEDING) != order.get(0).descending();
    return new Framed.Edge(
        edge.reach(),
        offset,
        List.of(widened, terms.calls().scalar(back ? "-" : "+", List.of(widened, offset))));
  }
}

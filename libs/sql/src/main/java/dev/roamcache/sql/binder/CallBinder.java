package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.sql.function.Body;
import dev.roamcache.sql.function.GeneralFunctions;
import dev.roamcache.sql.function.Overload;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.parser.Term;
import dev.roamcache.sql.tree.Action;
import dev.roamcache.sql.tree.Action.Basic;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Binds calls of functions, operators and aggregates. */
final class CallBinder {
  private static final Set<String> ORDERED_SETS =
      Set.of("percentile_cont", "percentile_disc", "mode");
  private static final Set<String> SPECIAL =
      Set.of("coalesce", "greatest", "least", "nullif", "grouping");

  /** The extension has its own of these, which ignore case. */
  private static final Pattern CASELESS =
      Pattern.compile("regexp_.*|strpos|replace|split_part|translate");

  private final Scope scope;
  private final Binding binding;
  private final TermBinder terms;

  /** A call with its overload chosen, and its arguments converted. */
  record Chosen(Signature signature, List<Expr> arguments, Type result) {
    Expr.Apply applied() {
      return new Expr.Apply(new Action.Call(signature), arguments, result);
    }
  }

  CallBinder(Scope scope, TermBinder terms) {
    this.scope = scope;
    this.terms = terms;
    binding = scope.binding;
  }

  Expr scalar(String name, List<Expr> arguments) {
    return choose(name, arguments).applied();
  }

  Expr call(Term.Call call) {
    List<Expr> arguments = new ArrayList<>(terms.bind(call.arguments()));
    boolean plain =
        !call.distinct() && call.order().isEmpty() && call.filter() == null && call.over() == null;
    if (plain && SPECIAL.contains(call.name()) && !arguments.isEmpty()) {
      return special(call.name(), arguments);
    }
    Type cast = plain && arguments.size() == 1 ? Type.builtIn(call.name()) : null;
    if (cast != null) {
      return binding.convert(arguments.get(0), cast, Coercions.Use.EXPLICIT);
    }
    List<Order> order = call.order().stream().map(terms::order).toList();
    if (call.within() != ORDERED_SETS.contains(call.name())) {
      throw call.within()
          ? ErrorCode.UNSUPPORTED.because(call.name() + " WITHIN GROUP is not supported")
          : ErrorCode.INVALID.because(call.name() + " needs WITHIN GROUP");
    }
    if (call.within()) {
      order.forEach(key -> arguments.add(key.value()));
    }
    Chosen chosen = choose(call.name(), arguments);
    Body body = chosen.signature().body();
    if (body instanceof Body.Scalar || body instanceof Body.Rows) {
      if (!plain) {
        throw ErrorCode.INVALID.because(call.name() + " is no aggregate or window function");
      }
      return body instanceof Body.Rows ? generator(chosen) : chosen.applied();
    }
    Gathering gathering =
        new Gathering(
            Block.UNPLACED,
            chosen.signature(),
            chosen.arguments(),
            call.distinct(),
            order,
            terms.condition(call.filter()));
    if (call.over() != null) {
      return new WindowBinder(scope, terms).bind(gathering, chosen.result(), call.over());
    }
    if (body instanceof Body.Positional) {
      throw ErrorCode.INVALID.because(call.name() + " needs OVER");
    }
    if (call.distinct()) {
      chosen.arguments().forEach(binding::ordered);
      if (!order.stream().allMatch(key -> arguments.contains(key.value()))) {
        throw ErrorCode.INVALID.because(
            "with DISTINCT, an aggregate's ORDER BY can only name its arguments");
      }
    }
    return owner(gathering.expressions())
        .aggregates
        .computeIfAbsent(gathering, same -> binding.slot(chosen.result()));
  }

  /** An aggregate belongs to the innermost query whose columns it reads. */
  private Block owner(List<Expr> arguments) {
    Reads reads = Reads.of(arguments);
    Scope owner = scope;
    for (Scope level = scope; level != null; level = level.outer) {
      Block block = level.block;
      if (reads.any(block.aggregateSlots()) && (level == scope || !reads.any(scope.slots()))) {
        throw ErrorCode.INVALID.because("an aggregate cannot stand inside another");
      }
      if (reads.any(block.windowSlots()) || reads.any(block.generatorSlots())) {
        throw ErrorCode.INVALID.because(
            "a window function, or one that gives rows, cannot stand inside an aggregate");
      }
      if (reads.any(level.slots())) {
        owner = level;
        break;
      }
    }
    if (owner.block.allowed == Block.Allowed.NONE) {
      throw ErrorCode.INVALID.because(
          "an aggregate can only stand in the select list, HAVING or ORDER BY");
    }
    return owner.block;
  }

  private Expr generator(Chosen chosen) {
    if (scope.block.allowed != Block.Allowed.ALL) {
      throw ErrorCode.INVALID.because(
          chosen.signature().name() + " gives rows, and can only stand in FROM or a select list");
    }
    return scope.block.generators.computeIfAbsent(
        chosen.applied(), same -> binding.slot(chosen.result()));
  }

  private Expr special(String name, List<Expr> arguments) {
    if (name.equals("grouping")) {
      return owner(arguments).groupings.computeIfAbsent(arguments, same -> binding.slot(Type.INT4));
    }
    if (Reads.of(arguments).any(scope.block.generatorSlots()) && name.equals("coalesce")) {
      throw ErrorCode.INVALID.because("a function that gives rows cannot stand in coalesce");
    }
    if (name.equals("nullif")) {
      if (arguments.size() != 2) {
        throw ErrorCode.INVALID.because("nullif takes two arguments");
      }
      List<Expr> pair = terms.comparisons().comparable(arguments);
      // PostgreSQL has operators across the integers, the floats and the dates, and so keeps those.
      Base first = arguments.get(0).type().base();
      Base compared = pair.get(0).type().base();
      boolean kept =
          (first.isInteger() && compared.isInteger()) || first.isFloat() || first.hasDate();
      Expr value = kept ? arguments.get(0) : pair.get(0);
      Expr equal = new Expr.Apply(Action.EQUAL, pair, Type.BOOL);
      return new Expr.Apply(
          Basic.CASE, List.of(equal, new Expr.Constant(value.type(), null), value), value.type());
    }
    List<Expr> alike = binding.alike(arguments);
    if (!name.equals("coalesce")) {
      alike.forEach(binding::ordered);
    }
    return new Expr.Apply(
        Basic.valueOf(name.toUpperCase(Locale.ROOT)), alike, Binding.common(arguments));
  }

  Chosen choose(String written, List<Expr> given) {
    List<Expr> arguments = given;
    String name = written;
    if (name.equals("min") || name.equals("max")) {
      arguments =
          given.stream()
              .map(binding::ordered)
              .map(each -> each.type().is(Base.VARCHAR) ? binding.convert(each, Type.TEXT) : each)
              .toList();
    } else if (!given.isEmpty() && given.get(0).type().folding() != null) {
      name = folded(name, given.get(0).type());
    }
    List<Type> types = arguments.stream().map(Expr::type).toList();
    List<Overload> best = Builtins.best(name, types);
    if (best.size() != 1) {
      throw refusal(written, types, best.size());
    }
    Overload overload = best.get(0);
    List<Expr> converted = new ArrayList<>();
    Collation collation = Collations.shared(arguments);
    for (int i = 0; i < arguments.size(); i++) {
      Type wanted = overload.parameters().get(i);
      converted.add(
          binding.convert(
              arguments.get(i), wanted.base().isText() ? wanted.collated(collation) : wanted));
    }
    Type result = overload.result();
    return new Chosen(
        overload.signature(),
        converted,
        result.base().isText() ? result.collated(collation) : result);
  }

  /** What a name means when its first argument is a {@code citext} or an {@code ltree}. */
  private static String folded(String name, Type type) {
    if (name.equals("~~") || name.equals("!~~")) {
      return name.equals("~~") ? GeneralFunctions.FOLDED_LIKE : GeneralFunctions.FOLDED_UNLIKE;
    }
    boolean caseless = Objects.requireNonNull(type.folding()).ignoresCase();
    boolean matches = name.equals("~") || name.equals("!~");
    if (caseless
        ? CASELESS.matcher(name).matches()
        : matches || name.equals("@>") || name.equals("<@") || name.equals("?")) {
      throw ErrorCode.UNSUPPORTED.because(
          name + " on " + type + " is not supported; cast the value to text");
    }
    return matches ? name + "*" : name;
  }

  private static Failure refusal(String name, List<Type> types, int fitting) {
    String what = (Character.isLetter(name.charAt(0)) ? "the function " : "the operator ") + name;
    String taken = types.stream().map(Type::toString).collect(Collectors.joining(", ", " (", ")"));
    if (Builtins.all().named(name).isEmpty()) {
      return ErrorCode.UNSUPPORTED.because(what + " is not supported");
    }
    if (types.stream().anyMatch(type -> type.is(Base.OTHER))) {
      return ErrorCode.UNSUPPORTED.because(what + " is not supported on" + taken);
    }
    return ErrorCode.INVALID.because(
        what
            + (fitting == 0
                ? " cannot take" + taken
                : " is ambiguous on" + taken + "; add a cast"));
  }
}

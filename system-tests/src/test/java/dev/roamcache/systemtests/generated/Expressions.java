package dev.roamcache.systemtests.generated;

import dev.roamcache.systemtests.generated.Templates.Template;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Expressions of a wanted type. Each can stand as an operand, and no row makes one fail. */
final class Expressions {
  private static final List<Template> GENERIC =
      Templates.EXPRESSIONS.stream().filter(each -> each.result().equals("any")).toList();
  private static final Map<Type, List<Template>> BY_TYPE =
      Type.ALL.stream()
          .collect(
              Collectors.toMap(
                  type -> type, type -> Templates.giving(Templates.EXPRESSIONS, type)));

  private final Grammar grammar;

  Expressions(Grammar grammar) {
    this.grammar = grammar;
  }

  /** Mostly a type that some column in reach has. */
  Type type(Scope scope) {
    Dice dice = grammar.dice;
    return scope.own().isEmpty() || dice.percent(10)
        ? dice.pick(Type.ALL)
        : dice.pick(scope.own()).type();
  }

  String of(Type type, Scope scope, int depth) {
    Dice dice = grammar.dice;
    if (depth <= 0 || dice.percent(Column.ofType(scope.own(), type).isEmpty() ? 10 : 35)) {
      return leaf(type, scope);
    }
    if (scope.allowsSubquery() && dice.percent(8)) {
      return subquery(type, scope);
    }
    Template template = dice.pick(dice.percent(15) ? GENERIC : BY_TYPE.get(type));
    return "(" + grammar.templates.fill(template, type, scope, depth - 1) + ")";
  }

  /** An expression whose equal values are spelled alike. */
  String canonical(Type type, Scope scope, int depth) {
    String sql = of(type, scope, depth);
    return scope.own().stream().anyMatch(each -> each.named() && each.sql().equals(sql))
        ? sql
        : type.canonical(sql);
  }

  /** A canonical expression that reads the row, as a key to group or sort by must. */
  Column key(Scope scope) {
    Column column = grammar.dice.pick(scope.own());
    if (grammar.dice.percent(30)) {
      Type type = type(scope);
      String sql = grammar.draft.withoutParameters(canonical(type, scope.local(), 1));
      if (scope.own().stream().anyMatch(each -> sql.contains(each.sql()))) {
        return Column.computed(sql, type);
      }
    }
    return column.named()
        ? column
        : Column.computed(column.type().canonical(column.sql()), column.type());
  }

  /** A constant or a parameter, for a place where the column gives it its type. */
  String valueFor(Column column) {
    String value = grammar.library.value(column);
    String constant = column.type().bare(value);
    return grammar.dice.percent(25)
        ? grammar.draft.parameter(column.type().java(value), constant)
        : constant;
  }

  String subquery(Type type, Scope scope) {
    if (type == Type.BOOL) {
      return grammar.conditions.subquery(scope);
    }
    if (type == Type.INTS || type == Type.TEXTS) {
      Type element = type == Type.INTS ? Type.INT : Type.TEXT;
      Query query = grammar.selects.sorted(scope.inside(), List.of(element), " LIMIT 5");
      return Feature.ARRAY_SUBQUERY.in("(ARRAY(" + query.sql() + ")::" + type.sql() + ")");
    }
    return Feature.SCALAR_SUBQUERY.in(
        "(" + grammar.selects.oneRow(scope.inside(), List.of(type)) + ")");
  }

  private String leaf(Type type, Scope scope) {
    Dice dice = grammar.dice;
    List<Column> outer = Column.ofType(scope.outer(), type);
    List<Column> own = Column.ofType(scope.own(), type);
    if (!outer.isEmpty() && dice.percent(own.isEmpty() ? 60 : 15)) {
      return Feature.CORRELATED.in(dice.pick(outer).sql());
    }
    if (!own.isEmpty() && dice.percent(85)) {
      return dice.pick(own).sql();
    }
    if (dice.percent(4)) {
      return "NULL::" + type.sql();
    }
    String value = dice.pick(type.samples());
    return dice.percent(8)
        ? "CAST("
            + grammar.draft.parameter(type.java(value), type.bare(value))
            + " AS "
            + type.sql()
            + ")"
        : type.constant(value);
  }
}

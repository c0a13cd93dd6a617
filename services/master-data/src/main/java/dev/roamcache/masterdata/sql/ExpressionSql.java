package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Folding;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Op;
import java.util.List;
import java.util.function.Consumer;

/** Writes an {@link Expression} as SQL. */
final class ExpressionSql {
  private final Sql sql;
  private final List<Layout> sources;

  /** Appends to {@code sql}. Constants are parameters, since they may come from a device. */
  ExpressionSql(Sql sql, List<Layout> sources) {
    this.sql = sql;
    this.sources = sources;
  }

  /** Whether the model knows this type's name in PostgreSQL. If not, the context gives the type. */
  static boolean isNamed(DataType type) {
    return type.kind().isOrdered() && type.kind() != Kind.ENUM && type.folding() == null;
  }

  /** Writes a value that PostgreSQL is about to convert to another kind. */
  void write(Expression expression, Kind wanted) {
    write(Conversions.inUtc(expression.type().kind(), wanted), expression);
  }

  void write(Expression expression) {
    if (expression instanceof Expression.Field field) {
      sql.add(PredicateSql.alias(field.source()) + ".").name(field.column());
      if (field.type().kind() == Kind.ENUM) {
        sql.add("::" + sources.get(field.source()).typeOf(field.column()));
      }
    } else if (expression instanceof Expression.Constant constant) {
      sql.value(constant.value());
      sql.add(isNamed(constant.type()) ? "::" + constant.type().kind().sqlName() : "");
    } else {
      sql.add("(");
      call((Expression.Call) expression);
      sql.add(")");
    }
  }

  /** Writes a value whose order matters. */
  void ordered(Expression expression) {
    write(expression);
    DataType type = expression.type();
    sql.add(
        type.kind().isText() && type.folding() != Folding.LABELS ? PredicateSql.BY_CODE_POINT : "");
  }

  private void call(Expression.Call call) {
    List<Expression> arguments = call.arguments();
    String word = call.op().sql();
    switch (call.op()) {
      case EQ, NE, LT, LE, GT, GE -> sql.each(arguments, " " + word + " ", compared(call));
      case CONCAT ->
          sql.each(arguments, " || ", argument -> cast(argument, DataType.of(Kind.TEXT)));
      case NOT -> write("NOT ", arguments.get(0), "");
      case IS_NULL, IS_TRUE -> write("", arguments.get(0), " " + word);
      case IN -> in(call);
      case CASE -> choice(arguments, call.type().kind());
      case CAST -> cast(arguments.get(0), call.type());
      case LIKE -> like(arguments);
      case COALESCE ->
          sql.add("coalesce(")
              .each(arguments, ", ", argument -> write(argument, call.type().kind()))
              .add(")");
      case COUNT_DISTINCT -> write("count(DISTINCT ", arguments.get(0), ")");
      case MIN, MAX -> sql.add(word + "(").each(arguments, "", this::ordered).add(")");
      case ROUND -> rounding(arguments);
      case ABS, LENGTH, COUNT, SUM, AVG ->
          sql.add(word + (arguments.isEmpty() ? "(*" : "("))
              .each(arguments, ", ", this::write)
              .add(")");
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, AND, OR ->
          sql.add(call.op() == Op.SUBTRACT && arguments.size() == 1 ? "- " : "")
              .each(arguments, " " + word + " ", this::write);
    }
  }

  private Consumer<Expression> compared(Expression.Call call) {
    boolean mixed = call.arguments().stream().map(a -> a.type().unsized()).distinct().count() > 1;
    boolean equality = call.op() == Op.EQ || call.op() == Op.NE || call.op() == Op.IN;
    DataType common =
        call.arguments().stream().map(Expression::type).reduce(Casts::common).orElseThrow();
    return argument -> {
      if (common.kind().isText()) {
        write(
            mixed || common.folding() != null
                ? Conversions.folded(common)
                : Conversions.Wrapping.NONE,
            argument);
        sql.add(equality ? "" : PredicateSql.BY_CODE_POINT);
      } else {
        write(argument, common.kind());
      }
    };
  }

  private void like(List<Expression> arguments) {
    DataType subject = arguments.get(0).type();
    Conversions.Wrapping form =
        subject.folding() == null ? Conversions.Wrapping.NONE : Conversions.folded(subject);
    sql.each(arguments, " LIKE ", argument -> write(form, argument));
  }

  private void in(Expression.Call call) {
    List<Expression> listed = call.arguments().subList(1, call.arguments().size());
    if (listed.isEmpty()) {
      sql.add("false");
      return;
    }
    Consumer<Expression> operand = compared(call);
    operand.accept(call.arguments().get(0));
    sql.add(" IN (").each(listed, ", ", operand).add(")");
  }

  private void choice(List<Expression> arguments, Kind kind) {
    sql.add("CASE");
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      write(" WHEN ", arguments.get(i), " THEN ");
      write(arguments.get(i + 1), kind);
    }
    sql.add(" ELSE ");
    write(arguments.get(arguments.size() - 1), kind);
    sql.add(" END");
  }

  private void rounding(List<Expression> arguments) {
    if (arguments.size() == 1) {
      write("round(", arguments.get(0), ")");
    } else {
      write("round(", arguments.get(0), "::numeric, ");
      write("", arguments.get(1), "::integer)");
    }
  }

  private void cast(Expression value, DataType type) {
    write(value, type.kind());
    sql.add("::" + typeName(type));
  }

  private void write(Conversions.Wrapping wrapping, Expression expression) {
    write(wrapping.before(), expression, wrapping.after());
  }

  private void write(String before, Expression expression, String after) {
    sql.add(before);
    write(expression);
    sql.add(after);
  }

  private static String typeName(DataType type) {
    Kind kind = type.kind();
    if (kind == Kind.NUMERIC && type.size() > 0) {
      return "numeric(" + type.size() + "," + type.scale() + ")";
    }
    if (kind.isText() && type.size() > 0) {
      return (kind == Kind.CHAR ? "char(" : "varchar(") + type.size() + ")";
    }
    return isNamed(type) ? kind.sqlName() : "text";
  }
}

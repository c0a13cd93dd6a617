package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.model.expression.Expression;
import dev.roamcache.model.expression.Op;
import dev.roamcache.model.value.DataType;
import dev.roamcache.model.value.Kind;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes an {@link Expression} as SQL. */
final class ExpressionSql {
  private final Sql sql;
  private final List<Layout> sources;
  private final boolean literals;

  /**
   * Appends to {@code sql}.
   *
   * @param literals whether constants are written out, which GROUP BY needs in order to see that
   *     two expressions are the same; never for a device's statement
   */
  ExpressionSql(Sql sql, List<Layout> sources, boolean literals) {
    this.sql = sql;
    this.sources = sources;
    this.literals = literals;
  }

  /** Whether the model knows this kind's name in PostgreSQL. If not, the context gives the type. */
  static boolean isNamed(Kind kind) {
    return kind.isOrdered() && kind != Kind.ENUM;
  }

  void write(Expression expression) {
    if (expression instanceof Expression.Field field) {
      sql.add(PredicateSql.alias(field.source()) + ".").name(field.column());
      if (field.type().kind() == Kind.ENUM) {
        sql.add("::" + sources.get(field.source()).typeOf(field.column()));
      }
    } else if (expression instanceof Expression.Constant constant) {
      constant(constant.value());
      sql.add(isNamed(constant.type().kind()) ? "::" + constant.type().kind().sqlName() : "");
    } else {
      sql.add("(");
      call((Expression.Call) expression);
      sql.add(")");
    }
  }

  /** Writes a value whose order matters. */
  void ordered(Expression expression) {
    write(expression);
    sql.add(expression.type().kind().isText() ? PredicateSql.BY_CODE_POINT : "");
  }

  private void constant(@Nullable String value) {
    if (literals) {
      sql.add(value == null ? "NULL" : "'" + value.replace("'", "''") + "'");
    } else {
      sql.value(value);
    }
  }

  private void call(Expression.Call call) {
    List<Expression> arguments = call.arguments();
    String word = call.op().sql();
    switch (call.op()) {
      case EQ, NE, LT, LE, GT, GE -> sql.each(arguments, " " + word + " ", compared(call));
      case CONCAT -> sql.each(arguments, " || ", argument -> cast(argument, "text"));
      case NOT -> write("NOT ", arguments.get(0), "");
      case IS_NULL, IS_TRUE -> write("", arguments.get(0), " " + word);
      case IN -> in(call);
      case CASE -> choice(arguments);
      case CAST -> cast(arguments.get(0), typeName(call.type()));
      case COUNT_DISTINCT -> write("count(DISTINCT ", arguments.get(0), ")");
      case MIN, MAX -> sql.add(word + "(").each(arguments, "", this::ordered).add(")");
      case ROUND -> rounding(arguments);
      case COALESCE, ABS, LENGTH, COUNT, SUM, AVG ->
          sql.add(word + (arguments.isEmpty() ? "(*" : "("))
              .each(arguments, ", ", this::write)
              .add(")");
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, AND, OR, LIKE ->
          sql.add(call.op() == Op.SUBTRACT && arguments.size() == 1 ? "- " : "")
              .each(arguments, " " + word + " ", this::write);
    }
  }

  private Consumer<Expression> compared(Expression.Call call) {
    boolean mixed = call.arguments().stream().map(a -> a.type().kind()).distinct().count() > 1;
    boolean equality = call.op() == Op.EQ || call.op() == Op.NE || call.op() == Op.IN;
    return argument -> {
      write(argument);
      if (argument.type().kind().isText()) {
        sql.add(mixed ? "::text" : "").add(equality ? "" : PredicateSql.BY_CODE_POINT);
      }
    };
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

  private void choice(List<Expression> arguments) {
    sql.add("CASE");
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      write(" WHEN ", arguments.get(i), "");
      write(" THEN ", arguments.get(i + 1), "");
    }
    write(" ELSE ", arguments.get(arguments.size() - 1), " END");
  }

  private void rounding(List<Expression> arguments) {
    if (arguments.size() == 1) {
      write("round(", arguments.get(0), ")");
    } else {
      write("round(", arguments.get(0), "::numeric, ");
      write("", arguments.get(1), "::integer)");
    }
  }

  private void cast(Expression value, String type) {
    write("", value, "::" + type);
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
    return isNamed(kind) ? kind.sqlName() : "text";
  }
}

package dev.roamcache.sql.wire;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Casts;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.write.Expression;
import dev.roamcache.protocol.write.Op;
import java.util.ArrayList;
import java.util.List;

/** Gives each call the type that PostgreSQL would, and refuses those it would refuse. */
public final class Typing {
  private static final DataType BOOLEAN = DataType.of(Kind.BOOLEAN);

  private Typing() {}

  public static Expression.Call call(Op op, List<Expression> arguments) {
    requireCount(op, arguments.size());
    return new Expression.Call(
        op, arguments, typeOf(op, arguments.stream().map(Expression::type).toList()));
  }

  public static Expression.Call cast(Expression value, DataType type) {
    Kind from = value.type().kind();
    if (!Casts.isAssignable(from, type.kind()) && !from.isText()) {
      throw ErrorCode.UNSUPPORTED.because(
          "a cast from " + from.sqlName() + " to " + type.kind().sqlName() + " is not supported");
    }
    return new Expression.Call(Op.CAST, List.of(value), type);
  }

  private static void requireCount(Op op, int count) {
    boolean fits =
        switch (op) {
          case AND, OR, COALESCE, IN -> count >= 1;
          case CASE -> count >= 3 && count % 2 == 1;
          case SUBTRACT, ROUND -> count == 1 || count == 2;
          case COUNT -> count <= 1;
          default ->
              count
                  == (op.isArithmetic() || op.isComparison() || op == Op.CONCAT || op == Op.LIKE
                      ? 2
                      : 1);
        };
    if (!fits) {
      throw ErrorCode.INVALID.because(op.sql() + " cannot take " + count + " arguments");
    }
  }

  private static DataType typeOf(Op op, List<DataType> types) {
    return switch (op) {
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, ABS -> common(all(op, types, Kind::isNumber));
      case MODULO -> common(all(op, types, kind -> kind.isNumber() && !kind.isFloat()));
      case EQ, NE, LT, LE, GT, GE, IN -> {
        common(all(op, types, Kind::isOrdered));
        yield BOOLEAN;
      }
      case AND, OR, NOT, IS_TRUE -> taking(op, types, kind -> kind == Kind.BOOLEAN, BOOLEAN);
      case LIKE -> taking(op, types, Kind::isText, BOOLEAN);
      case IS_NULL -> BOOLEAN;
      case CONCAT -> concatenation(types);
      case LENGTH -> taking(op, types, Kind::isText, DataType.of(Kind.INTEGER));
      case COALESCE -> merged(types);
      case CASE -> choice(types);
      case ROUND -> rounding(all(op, types, Kind::isNumber));
      case COUNT -> DataType.of(Kind.BIGINT);
      case COUNT_DISTINCT -> taking(op, types, Kind::isOrdered, DataType.of(Kind.BIGINT));
      case MIN, MAX -> common(all(op, types, Kind::isOrdered));
      case SUM -> total(common(all(op, types, Kind::isNumber)));
      case AVG ->
          DataType.of(
              common(all(op, types, Kind::isNumber)).kind().isFloat() ? Kind.DOUBLE : Kind.NUMERIC);
      case CAST -> throw new IllegalArgumentException("a cast has a type of its own");
    };
  }

  /** The type of an operator whose result is the same for any arguments that it allows. */
  private static DataType taking(
      Op op, List<DataType> types, java.util.function.Predicate<Kind> allowed, DataType result) {
    all(op, types, allowed);
    return result;
  }

  private static List<DataType> all(
      Op op, List<DataType> types, java.util.function.Predicate<Kind> allowed) {
    for (DataType type : types) {
      Kind kind = type.kind();
      if (!allowed.test(kind)) {
        ErrorCode code =
            !kind.isOrdered() || kind.hasDate() || kind == Kind.TIME || kind == Kind.BYTEA
                ? ErrorCode.UNSUPPORTED
                : ErrorCode.INVALID;
        throw code.because(
            op.sql()
                + " cannot be applied to "
                + (kind == Kind.OTHER ? "a type that travels as text" : kind.sqlName()));
      }
    }
    return types;
  }

  private static DataType common(List<DataType> types) {
    return types.stream().map(DataType::unsized).reduce(Casts::common).orElseThrow();
  }

  /** The type of one of several alternatives. Unlike an operator, this keeps a real a real. */
  private static DataType merged(List<DataType> types) {
    DataType type = common(types);
    return type.kind() == Kind.DOUBLE && types.stream().noneMatch(type::equals)
        ? DataType.of(Kind.REAL)
        : type;
  }

  private static DataType choice(List<DataType> types) {
    List<DataType> results = new ArrayList<>(List.of(types.get(types.size() - 1)));
    for (int i = 1; i < types.size(); i += 2) {
      all(Op.CASE, List.of(types.get(i - 1)), kind -> kind == Kind.BOOLEAN);
      results.add(types.get(i));
    }
    return merged(results);
  }

  private static DataType concatenation(List<DataType> types) {
    if (types.stream().noneMatch(type -> type.kind().isText())) {
      all(Op.CONCAT, types, Kind::isText);
    }
    return taking(
        Op.CONCAT, types, kind -> kind.isOrdered() && kind != Kind.BYTEA, DataType.of(Kind.TEXT));
  }

  private static DataType rounding(List<DataType> types) {
    if (types.size() == 1) {
      return DataType.of(types.get(0).kind() == Kind.NUMERIC ? Kind.NUMERIC : Kind.DOUBLE);
    }
    all(Op.ROUND, types.subList(1, 2), Kind::isInteger);
    return taking(Op.ROUND, types, kind -> !kind.isFloat(), DataType.of(Kind.NUMERIC));
  }

  private static DataType total(DataType type) {
    return type.kind().isInteger()
        ? DataType.of(type.kind() == Kind.BIGINT ? Kind.NUMERIC : Kind.BIGINT)
        : type;
  }
}

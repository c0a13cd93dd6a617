package dev.roamcache.model.sql;

import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.value.DataType;
import dev.roamcache.model.value.Kind;
import java.util.List;
import java.util.Locale;

/** Reads the name of a type in a cast. */
final class TypeNames {
  private TypeNames() {}

  static DataType read(Tokens tokens) {
    if (tokens.take("DOUBLE", "PRECISION")) {
      return DataType.of(Kind.DOUBLE);
    }
    if (tokens.take("TIMESTAMP", "WITH", "TIME", "ZONE")) {
      return DataType.of(Kind.TIMESTAMPTZ);
    }
    String name = tokens.label().folded();
    Kind kind =
        switch (name) {
          case "smallint", "int2" -> Kind.SMALLINT;
          case "integer", "int", "int4" -> Kind.INTEGER;
          case "bigint", "int8" -> Kind.BIGINT;
          case "numeric", "decimal" -> Kind.NUMERIC;
          case "real", "float4" -> Kind.REAL;
          case "float", "float8" -> Kind.DOUBLE;
          case "text", "varchar" -> Kind.TEXT;
          case "boolean", "bool" -> Kind.BOOLEAN;
          case "json", "jsonb" -> Kind.JSON;
          case "uuid", "date", "time", "timestamp", "timestamptz", "bytea" ->
              Kind.valueOf(name.toUpperCase(Locale.ROOT));
          default ->
              throw ErrorCode.UNSUPPORTED.because(
                  "the type "
                      + name.toUpperCase(Locale.ROOT)
                      + " is not supported here; write the value as a plain string");
        };
    if (kind != Kind.NUMERIC || !tokens.take("(")) {
      return DataType.of(kind);
    }
    int size = digits(tokens);
    int scale = tokens.take(",") ? digits(tokens) : 0;
    tokens.expect(")");
    return new DataType(kind, size, scale, List.of());
  }

  private static int digits(Tokens tokens) {
    if (!tokens.peek().text().matches("\\d{1,3}")) {
      throw tokens.unexpected("a number of digits");
    }
    return Integer.parseInt(tokens.next().text());
  }
}

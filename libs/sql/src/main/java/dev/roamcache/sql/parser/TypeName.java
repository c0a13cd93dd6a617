package dev.roamcache.sql.parser;

import java.util.List;

/**
 * A type as a cast names it.
 *
 * @param name as PostgreSQL's catalog has it, if it is a built-in type
 */
public record TypeName(String name, List<Integer> modifiers, boolean array, int at) {
  static TypeName read(Tokens tokens) {
    int at = tokens.peek().start();
    String name = name(tokens);
    List<Integer> modifiers =
        tokens.take("(") ? tokens.closed(tokens.list(() -> digits(tokens))) : List.of();
    if (name.equals("timestamp") || name.equals("time")) {
      name += tokens.take("WITH", "TIME", "ZONE") ? "tz" : "";
      tokens.take("WITHOUT", "TIME", "ZONE");
    } else if (name.equals("float")) {
      name = !modifiers.isEmpty() && modifiers.get(0) <= 24 ? "float4" : "float8";
      modifiers = List.of();
    } else if (name.equals("character")) {
      name = "bpchar";
      modifiers = modifiers.isEmpty() ? List.of(1) : modifiers;
    }
    boolean array = tokens.take("ARRAY");
    while (tokens.take("[", "]")) {
      array = true;
    }
    return new TypeName(name, modifiers, array, at);
  }

  static TypeName of(String name, int at) {
    return new TypeName(name, List.of(), false, at);
  }

  private static String name(Tokens tokens) {
    if (tokens.take("DOUBLE", "PRECISION")) {
      return "float8";
    }
    if (tokens.take("CHARACTER", "VARYING") || tokens.take("CHAR", "VARYING")) {
      return "varchar";
    }
    Name name = tokens.label();
    name = tokens.take(".") ? tokens.label() : name;
    return switch (name.quoted() ? "" : name.folded()) {
      case "smallint" -> "int2";
      case "integer", "int" -> "int4";
      case "bigint" -> "int8";
      case "decimal", "dec" -> "numeric";
      case "real" -> "float4";
      case "boolean" -> "bool";
      case "char" -> "character";
      default -> name.quoted() && name.text().equals("char") ? "\"char\"" : name.folded();
    };
  }

  private static int digits(Tokens tokens) {
    int sign = tokens.take("-") ? -1 : 1;
    if (!tokens.peek().text().matches("\\d{1,8}")) {
      throw tokens.unexpected("a number of digits");
    }
    return sign * Integer.parseInt(tokens.next().text());
  }
}

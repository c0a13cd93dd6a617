package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.function.GeneralFunctions;
import dev.roamcache.sql.function.Signature;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Writes calls of functions and operators, given their arguments' SQL. */
final class CallSql {
  /** Those that ask a collation which characters are letters, or for their other case. */
  private static final Pattern BY_ALPHABET =
      Pattern.compile("lower|upper|initcap|!?~\\*?|!?~~\\*|regexp_.*|substring");

  private final Dialect dialect;

  CallSql(Dialect dialect) {
    this.dialect = dialect;
  }

  String scalar(Signature signature, List<Expr> arguments, List<String> values, Type result) {
    String sql = bare(signature, arguments, values, result);
    if (signature.name().equals("$array")) {
      return dialect.types().exactly(sql, result);
    }
    return BY_ALPHABET.matcher(signature.name()).matches() ? Collating.released(sql, result) : sql;
  }

  /** The call with nothing around it, if it gives rows. */
  String bare(Signature signature, List<Expr> arguments, List<String> given, Type result) {
    String name = signature.name();
    if (name.startsWith("$")) {
      return special(name, given, arguments.get(0).type());
    }
    List<String> values = new ArrayList<>(given);
    if (BY_ALPHABET.matcher(name).matches()) {
      for (int i = 0; i < values.size(); i++) {
        values.set(i, dialect.collating().lettered(values.get(i), arguments.get(i).type()));
      }
    }
    return dialect.neutral().call(name, arguments, values, result, all -> call(name, all));
  }

  /** An operator between a value and ANY or ALL of an array's elements. */
  String quantified(Signature signature, String left, Type type, String word, String array) {
    String name = signature.name();
    if (name.startsWith("$")) {
      Conversions.Wrapping fold = Conversions.folded(type.dataType());
      return call(
          like(name), List.of(fold.around(left), word + "(" + fold.around(array) + "::text[])"));
    }
    UnaryOperator<String> side =
        value ->
            BY_ALPHABET.matcher(name).matches() ? dialect.collating().lettered(value, type) : value;
    return call(name, List.of(side.apply(left), word + "(" + side.apply(array) + ")"));
  }

  private static String special(String name, List<String> values, Type first) {
    return switch (name) {
      case "$array", "$stack" -> "(ARRAY[" + String.join(", ", values) + "])";
      case "$element", "$slice" ->
          "((%s)[%s])"
              .formatted(
                  values.get(0),
                  String.join(
                      name.equals("$slice") ? ":" : "][", values.subList(1, values.size())));
      case GeneralFunctions.FOLDED_LIKE, GeneralFunctions.FOLDED_UNLIKE ->
          call(
              like(name),
              values.stream().map(Conversions.folded(first.dataType())::around).toList());
      default -> throw ErrorCode.UNSUPPORTED.because(name + " is not supported on the master");
    };
  }

  private static String like(String folded) {
    return folded.equals(GeneralFunctions.FOLDED_LIKE) ? "~~" : "!~~";
  }

  private static String call(String name, List<String> values) {
    if (Character.isLetter(name.charAt(0))) {
      return "pg_catalog." + Sql.quote(name) + "(" + String.join(", ", values) + ")";
    }
    // The driver takes a single question mark for a parameter.
    String operator = " OPERATOR(pg_catalog." + name.replace("?", "??") + ") ";
    return "("
        + (values.size() == 1 ? operator + values.get(0) : String.join(operator, values))
        + ")";
  }
}

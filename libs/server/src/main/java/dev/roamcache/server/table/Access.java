package dev.roamcache.server.table;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.predicate.Predicates;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableView;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.server.json.Json;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.parser.Lexer;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Token;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one token may do with a published table.
 *
 * @param rule selects the rows that it may see and write; may name columns outside the view
 */
public record Access(TableView view, Predicate rule) {
  /**
   * Binds the table's rule to the claims. Fails as {@code forbidden} if one is missing or unfit.
   */
  public static Access of(PublishedTable published, Map<String, ?> claims) {
    Table table = published.table();
    Predicate rule = Predicates.TRUE;
    if (published.rule() != null) {
      Map<String, Object> values = new HashMap<>();
      claims.forEach((name, value) -> values.put(name, asText(value)));
      try {
        rule = bind(published.rule(), table, values);
      } catch (Failure e) {
        // The cause may name a hidden column, so the message keeps to the claims.
        Set<String> needed = claimsOf(published.rule());
        throw ErrorCode.FORBIDDEN.because(
            needed.isEmpty()
                ? "the access rule of " + table.id() + " no longer fits the table"
                : "table "
                    + table.id()
                    + " needs a token with valid values for the claims "
                    + needed,
            e);
      }
    }
    List<Column> visible =
        table.columns().stream()
            .filter(
                column ->
                    published.visible().isEmpty()
                        || published.visible().contains(column.name())
                        || table.key().contains(column.name()))
            .toList();
    Table shown = new Table(table.schema(), table.name(), visible, table.key());
    Set<String> used = published.rule() == null ? Set.of() : claimsOf(published.rule());
    String version =
        Long.toHexString(published.revision())
            + (used.isEmpty()
                ? ""
                : "-" + fingerprint(used.stream().map(name -> asText(claims.get(name))).toList()));
    return new Access(
        new TableView(shown, version, published.writable(), published.overwrite()), rule);
  }

  /** The claims that a rule uses. With none, every device sees the same rows. */
  public static Set<String> claimsOf(String rule) {
    return Lexer.tokens(rule).stream()
        .filter(token -> token.type() == Token.Type.NAMED_PARAMETER)
        .map(Token::text)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Fails, naming the cause, unless the rule is valid for the table whatever the claims. */
  public static void checkRule(String rule, Table table) {
    Map<String, Object> unknown = new HashMap<>();
    claimsOf(rule).forEach(name -> unknown.put(name, Collections.singletonList(null)));
    bind(rule, table, unknown);
  }

  private static Predicate bind(String rule, Table table, Map<String, Object> values) {
    if (Lexer.tokens(rule).stream()
        .anyMatch(
            token ->
                token.is("CURRENT_DATE") || token.is("CURRENT_TIMESTAMP") || token.is("NOW"))) {
      throw ErrorCode.UNSUPPORTED.because("the current time is not supported in an access rule");
    }
    return Binder.predicate(
        SqlParser.condition(rule), table, new Parameters(List.of(), values, Clock.systemUTC()));
  }

  /** Claims are read as bare strings, which take the type of the column they meet. */
  private static @Nullable Object asText(@Nullable Object claim) {
    if (claim instanceof Collection<?> values) {
      return values.stream().map(String::valueOf).sorted().toList();
    }
    return claim == null ? null : claim.toString();
  }

  /**
   * A digest of a value's JSON. Devices with equal ones share queues, so it resists chosen
   * collisions.
   */
  public static String fingerprint(Object values) {
    try {
      return Input.hex(MessageDigest.getInstance("SHA-256").digest(Json.write(values)))
          .substring(2, 34);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

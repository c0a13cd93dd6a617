package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.catalog.Layout;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the types of a bound statement, and its constants, as SQL. */
final class TypeSql {
  private static final Pattern SCHEMA = Pattern.compile("(?:\"[^\"]*\")+|[^.]+");

  /** The full names of the types that only a table's column can bring into a statement. */
  private final Map<Type, String> names = new LinkedHashMap<>();

  /** Learns the types of a table's columns. */
  void add(Layout layout, Relation relation) {
    for (int i = 0; i < relation.types().size(); i++) {
      Type type = relation.types().get(i).plain();
      String name = layout.typeOf(relation.table().columns().get(i).name());
      if (isForeign(type)) {
        names.put(type, name);
      } else if (type.is(Base.ARRAY) && isForeign(type.element())) {
        // An array's type is in its element's schema, which the element's name may start with.
        String prefix = schemaOf(name) + ".";
        String own = type.element().name();
        names.putIfAbsent(type.element(), own.startsWith(prefix) ? own : prefix + Sql.quote(own));
      }
    }
  }

  /** Of several with one name, that in {@code public} wins. */
  @Nullable Type enumeration(String name) {
    return names.entrySet().stream()
        .filter(each -> each.getKey().is(Base.ENUM) && each.getKey().name().equals(name))
        .min(Comparator.comparing(each -> !each.getValue().startsWith("public.")))
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  /** The type without its modifiers. */
  String name(Type type) {
    if (type.is(Base.ARRAY)) {
      return name(type.element()) + "[]";
    }
    if (isForeign(type)) {
      return Objects.requireNonNull(names.get(type.plain()));
    }
    return "pg_catalog."
        + (type.is(Base.UNKNOWN) ? "text" : type.base().name().toLowerCase(Locale.ROOT));
  }

  String sized(Type type) {
    if (type.is(Base.ARRAY)) {
      return sized(type.element()) + "[]";
    }
    if (type.size() == 0) {
      return name(type);
    }
    return name(type)
        + switch (type.base()) {
          case NUMERIC -> "(" + type.size() + "," + type.scale() + ")";
          case TIME, TIMESTAMP, TIMESTAMPTZ -> "(" + (type.size() - 1) + ")";
          case VARCHAR, BPCHAR -> "(" + type.size() + ")";
          default -> "";
        };
  }

  /** Where a type's operators and aggregates are. An extension's may be off the search path. */
  String home(Type type) {
    return type.folding() == null ? "pg_catalog" : schemaOf(name(type));
  }

  /** A value in just this type, where it might else have a domain over it or a length. */
  String exactly(String value, Type type) {
    return (type.is(Base.ARRAY) ? type.element() : type).is(Base.RECORD)
        ? value
        : "(" + value + "::" + name(type) + ")";
  }

  /** Written out, since GROUP BY must see that two expressions are the same. */
  String constant(Expr.Constant constant) {
    Object value = constant.value();
    if (value == Expr.DEFAULT) {
      return "DEFAULT";
    }
    String literal =
        value == null
            ? "NULL"
            : "'" + Form.of(constant.type()).format(value).replace("'", "''") + "'";
    return "(" + literal + "::" + name(constant.type()) + ")";
  }

  private static boolean isForeign(Type type) {
    return type.is(Base.ENUM) || type.is(Base.OTHER) || type.folding() != null;
  }

  private static String schemaOf(String name) {
    return SCHEMA.matcher(name).results().findFirst().orElseThrow().group();
  }
}

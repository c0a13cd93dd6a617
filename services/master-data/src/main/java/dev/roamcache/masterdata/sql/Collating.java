package dev.roamcache.masterdata.sql;

import dev.roamcache.masterdata.database.Master;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.value.Folding;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/**
 * Gives texts a device's collations. One is named only where it decides something, so that an
 * equality can use any index.
 */
@Singleton
final class Collating {
  /**
   * The nearest to a device's cases and classes of characters. PostgreSQL has its own C.UTF-8 from
   * version 17; where that is the database's, an index on {@code lower(name)} serves too.
   */
  private static final String ALPHABET =
      """
      SELECT collname FROM pg_collation, pg_database d
      WHERE datname = current_database() AND collnamespace = 'pg_catalog'::regnamespace
        AND collname IN ('default', 'pg_c_utf8', 'C.utf8') AND collencoding IN (-1, encoding)
      ORDER BY CASE collname WHEN 'pg_c_utf8' THEN 1 WHEN 'C.utf8' THEN 2
        ELSE CASE WHEN to_jsonb(d) ->> 'datlocale' = 'C.UTF-8' THEN 0 ELSE 3 END END""";

  private final Master master;
  private volatile @Nullable String alphabet;

  Collating(Master master) {
    this.master = master;
  }

  /** A value whose order matters. */
  static String ordered(String value, Type type) {
    return collate(value, type, "C");
  }

  /** A text whose letters' cases or classes matter. */
  String lettered(String value, Type type) {
    String known = alphabet;
    if (known == null) {
      known = master.call(session -> session.first(Sql.of(ALPHABET))).orElseThrow();
      alphabet = known;
    }
    return collate(value, type, known);
  }

  /** A result without the collation of its arguments, which could clash with another's. */
  static String released(String value, Type type) {
    return isCollatable(type) ? "(" + value + " COLLATE \"default\")" : value;
  }

  private static String collate(String value, Type type, String otherwise) {
    if (!isCollatable(type)) {
      return value;
    }
    Collation named = type.collation();
    return "(" + value + " COLLATE " + Sql.quote(named == null ? otherwise : named.name()) + ")";
  }

  private static boolean isCollatable(Type type) {
    return type.is(Base.ARRAY)
        ? isCollatable(type.element())
        : type.base().isText() && type.folding() != Folding.LABELS;
  }
}

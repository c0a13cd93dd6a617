package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.Ordinal;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.type.Collation;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the collation that a name means. */
final class Collations {
  private static final Collation C = new Known("C", Ordinal::byCodePoint);

  private record Known(String name, Comparator<String> order) implements Collation {
    /** PostgreSQL's own collations are deterministic: the bytes settle a tie. */
    @Override
    public int compare(String a, String b) {
      int sign = order.compare(a, b);
      return sign == 0 ? Ordinal.byCodePoint(a, b) : sign;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Known known && name.equals(known.name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  private Collations() {}

  /** Null for the default order. */
  static @Nullable Collation named(String name, Collation.Maker maker) {
    if (name.equals("default") || name.equals("pg_c_utf8")) {
      return null;
    }
    if (name.equals("C") || name.equals("POSIX") || name.equals("ucs_basic")) {
      return C;
    }
    if (!name.equals("unicode") && !name.endsWith("-x-icu")) {
      throw ErrorCode.UNSUPPORTED.because(
          "the collation \""
              + name
              + "\" is not supported; name one of ICU's, such as \"und-x-icu\" or \"de-x-icu\"");
    }
    Comparator<String> order =
        maker.forLanguage(name.equals("unicode") ? "und" : name.replace("-x-icu", ""));
    if (order == null) {
      throw ErrorCode.UNSUPPORTED.because("this device has no collation \"" + name + "\"");
    }
    return new Known(name, order);
  }

  /** The collation that some of the values have. Fails if two have different ones. */
  static @Nullable Collation shared(List<? extends Expr> values) {
    Collation found = null;
    for (Expr value : values) {
      Collation own = value.type().collation();
      if (own != null && found != null && !own.equals(found)) {
        throw ErrorCode.INVALID.because(
            "the collations \"" + found.name() + "\" and \"" + own.name() + "\" conflict");
      }
      found = found == null ? own : found;
    }
    return found;
  }
}

package dev.roamcache.sql.type;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An order of texts that a COLLATE clause names. */
public interface Collation {
  /** Finds collations. The host has them, since a phone and a browser each bring their own ICU. */
  interface Maker {
    Maker NONE = tag -> null;

    /** ICU's order for a BCP 47 language tag, or null if the host has none for it. */
    @Nullable Comparator<String> forLanguage(String tag);
  }

  /** PostgreSQL's name for it. */
  String name();

  /** Zero only for equal texts. */
  int compare(String a, String b);
}

package dev.roamcache.sql.binder;

import dev.roamcache.sql.parser.TableName;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import org.jspecify.annotations.Nullable;

/** What the names in a statement can mean. */
public interface Schema {
  /** The table with a name. Fails if there is none. */
  Relation table(TableName name);

  /** The enum with a name, or null. */
  default @Nullable Type enumeration(String name) {
    return null;
  }

  default Collation.Maker collations() {
    return Collation.Maker.NONE;
  }
}

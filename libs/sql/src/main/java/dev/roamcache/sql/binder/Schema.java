package dev.roamcache.sql.binder;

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

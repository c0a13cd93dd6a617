package dev.roamcache.masterdata.sql;

import dev.roamcache.protocol.schema.Table;
import dev.roamcache.sql.binder.Schema;
import dev.roamcache.sql.parser.TableName;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the names in one statement can mean: the published tables, and their columns' enums. */
final class PublishedSchema implements Schema {
  private final Map<Table, Relation> relations;
  private final TypeSql types;
  private boolean collated;

  PublishedSchema(Map<Table, Relation> relations, TypeSql types) {
    this.relations = relations;
    this.types = types;
  }

  @Override
  public Relation table(TableName name) {
    return Optional.ofNullable(name.among(relations.keySet()))
        .map(relations::get)
        .orElseThrow(name::unknown);
  }

  @Override
  public @Nullable Type enumeration(String name) {
    return types.enumeration(name);
  }

  /** PostgreSQL does the ordering, and refuses a collation that it lacks. */
  @Override
  public Collation.Maker collations() {
    return tag -> {
      collated = true;
      return Comparator.naturalOrder();
    };
  }

  /** Whether the statement named a language's order, so that only PostgreSQL may evaluate it. */
  boolean collated() {
    return collated;
  }
}

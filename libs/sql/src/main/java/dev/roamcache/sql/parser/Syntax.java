package dev.roamcache.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement as written, before names and types are known. */
public sealed interface Syntax
    permits Query, Syntax.Control, Syntax.Write, Syntax.Explain, Syntax.IndexChange {
  enum Control implements Syntax {
    BEGIN,
    COMMIT,
    ROLLBACK
  }

  /** What every write has. */
  record Target(
      Query.With with, TableName table, @Nullable Name alias, List<Query.Item> returning) {}

  /** A statement that changes one table. */
  sealed interface Write extends Syntax {
    Target target();
  }

  record Insert(Target target, List<Name> columns, Query rows, @Nullable OnConflict onConflict)
      implements Write {}

  /** ON CONFLICT, with nothing to set for DO NOTHING. */
  record OnConflict(
      List<Name> columns,
      @Nullable Name constraint,
      List<Setting> set,
      @Nullable Term where,
      int at) {}

  record Update(Target target, List<Setting> set, List<From> from, @Nullable Term where)
      implements Write {}

  record Delete(Target target, List<From> using, @Nullable Term where) implements Write {}

  /** An entry of SET. */
  record Setting(Name column, Term value) {}

  record Explain(Syntax statement) implements Syntax {}

  /** A change to the device's own indexes. {@code lenient} is IF EXISTS or IF NOT EXISTS. */
  sealed interface IndexChange extends Syntax {}

  record CreateIndex(@Nullable Name name, TableName table, List<Name> columns, boolean lenient)
      implements IndexChange {}

  record DropIndex(Name name, boolean lenient) implements IndexChange {}
}

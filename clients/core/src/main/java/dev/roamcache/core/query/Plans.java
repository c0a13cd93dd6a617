package dev.roamcache.core.query;

import dev.roamcache.core.replica.Holdings;
import dev.roamcache.core.replica.Replica;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.wire.Catalog;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.binder.Schema;
import dev.roamcache.sql.parser.Parsed;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.parser.TableName;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Plans statements for the device's tables, and keeps the plans of those that are run again. */
final class Plans {
  private static final int MOST_KEPT = 256;
  private static final int LONGEST_KEPT = 4000;
  private static final int MOST_VALUES = 200;

  private record Key(String sql, List<Parameters.Shape> shapes) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && sql.equals(key.sql) && shapes.equals(key.shapes);
    }

    @Override
    public int hashCode() {
      return sql.hashCode();
    }
  }

  /** A plan, with what it was made for. */
  private record Kept(Prepared prepared, Catalog catalog, Object indexes) {}

  private final Replica replica;
  private final Collation.Maker collations;
  private final BiFunction<TableName, Holdings, Table> finder;
  private final Map<Key, Kept> kept = new ConcurrentHashMap<>();

  Plans(
      Replica replica, Collation.Maker collations, BiFunction<TableName, Holdings, Table> finder) {
    this.replica = replica;
    this.collations = collations;
    this.finder = finder;
  }

  Prepared of(Parsed statement, Parameters.Inputs inputs) {
    try {
      return kept(statement, inputs);
    } catch (Failure e) {
      Parameters.Inputs merged = inputs.merged();
      if (e.code() != ErrorCode.INVALID || merged.shapes().equals(inputs.shapes())) {
        throw e;
      }
      return kept(statement, merged);
    }
  }

  private Prepared kept(Parsed statement, Parameters.Inputs inputs) {
    Holdings holdings = replica.holdings();
    Object indexes = replica.indexes().version();
    Key key = new Key(statement.text(), inputs.shapes());
    Kept known = kept.get(key);
    if (known != null
        && known.catalog() == holdings.catalog()
        && known.indexes() == indexes
        && fitsSizes(known.prepared())) {
      return known.prepared();
    }
    Syntax syntax =
        statement.syntax() instanceof Syntax.Explain explain
            ? explain.statement()
            : statement.syntax();
    Prepared prepared =
        Prepared.of(
            dev.roamcache.sql.binder.Bound.of(syntax, new Known(holdings), inputs.shapes()),
            holdings);
    if (kept.size() >= MOST_KEPT) {
      kept.clear();
    }
    if (key.sql().length() <= LONGEST_KEPT && inputs.values().length <= MOST_VALUES) {
      kept.put(key, new Kept(prepared, holdings.catalog(), indexes));
    }
    return prepared;
  }

  /** Whether no table has grown or shrunk enough to call for another order of joins. */
  boolean fitsSizes(Prepared prepared) {
    List<Site> sites = prepared.plan().sites();
    for (int i = 0; i < sites.size() && sites.size() > 1; i++) {
      long then = sites.get(i).relation().rows() + 16;
      long now = replica.count(sites.get(i).table().id()) + 16;
      if (now > 2 * then || then > 2 * now) {
        return false;
      }
    }
    return true;
  }

  private final class Known implements Schema {
    private final Holdings holdings;

    Known(Holdings holdings) {
      this.holdings = holdings;
    }

    @Override
    public Relation table(TableName name) {
      Table table = finder.apply(name, holdings);
      Relation master = Relation.of(table, holdings.details(table.id()), replica.count(table.id()));
      List<TableDetails.Index> indexes = new ArrayList<>(master.indexes());
      replica
          .indexes()
          .of(table, holdings)
          .forEach(
              index -> indexes.add(new TableDetails.Index(index.name(), index.columns(), false)));
      return new Relation(table, master.types(), indexes, master.rows());
    }

    @Override
    public @Nullable Type enumeration(String name) {
      return holdings.views().values().stream()
          .flatMap(
              view ->
                  Relation.of(view.table(), holdings.details(view.table().id()), 0)
                      .types()
                      .stream())
          .map(type -> type.is(Base.ARRAY) ? type.element() : type)
          .filter(
              type -> type.name().equals(name) && (type.is(Base.ENUM) || type.folding() != null))
          .findFirst()
          .orElse(null);
    }

    @Override
    public Collation.Maker collations() {
      return collations;
    }
  }
}

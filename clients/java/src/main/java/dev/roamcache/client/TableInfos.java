package dev.roamcache.client;

import dev.roamcache.core.replica.Holdings;
import dev.roamcache.core.replica.Replica;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import dev.roamcache.protocol.schema.TableView;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.List;

/** Describes the device's catalog for applications. */
final class TableInfos {
  private TableInfos() {}

  static List<TableInfo> of(Replica replica) {
    Holdings holdings = replica.holdings();
    return holdings.catalog().tables().stream().map(view -> of(view, holdings, replica)).toList();
  }

  private static TableInfo of(TableView view, Holdings holdings, Replica replica) {
    Table table = view.table();
    TableDetails details = holdings.details(table.id());
    Relation relation = Relation.of(table, details, 0);
    List<TableInfo.Index> indexes = new ArrayList<>();
    relation
        .indexes()
        .forEach(
            index ->
                indexes.add(new TableInfo.Index(index.name(), index.columns(), index.unique())));
    replica
        .indexes()
        .ownOf(table)
        .forEach(index -> indexes.add(new TableInfo.Index(index.name(), index.columns(), false)));
    List<TableInfo.ForeignKey> keys = new ArrayList<>();
    for (TableDetails.ForeignKey key :
        details == null ? List.<TableDetails.ForeignKey>of() : details.foreignKeys()) {
      Table parent = holdings.find(key.parent());
      if (parent != null) {
        keys.add(
            new TableInfo.ForeignKey(
                key.name(), key.columns(), parent.schema(), parent.name(), key.parentColumns()));
      }
    }
    List<TableInfo.Column> columns =
        table.columns().stream()
            .map(column -> of(column, relation.types().get(relation.place(column.name()))))
            .toList();
    return new TableInfo(
        table.schema(),
        table.name(),
        view.writable(),
        columns,
        table.key(),
        List.copyOf(indexes),
        List.copyOf(keys));
  }

  private static TableInfo.Column of(Column column, Type type) {
    return new TableInfo.Column(
        column.name(),
        type.catalogName(),
        type.base().isText() || type.is(Base.NUMERIC) ? type.size() : 0,
        type.scale(),
        column.nullable(),
        column.constant(),
        column.fill() == Column.Fill.SEQUENCE && !column.assigned(),
        column.fill() == Column.Fill.COMPUTED,
        column.fill() == Column.Fill.MASTER || column.assigned());
  }
}

package dev.roamcache.masterdata.catalog;

import dev.roamcache.masterdata.database.Master;
import dev.roamcache.masterdata.database.Sql;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableDetails;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells devices of their tables' types, indexes and foreign keys. Every device asks as it opens, so
 * these are remembered.
 */
@Singleton
public final class Details {
  /** Renaming an index rewrites its row of {@code pg_class} alone. */
  private static final String STAMP =
      """
      WITH given(tables, types) AS (SELECT ?::oid[], ?::oid[])
      SELECT concat(count(*), ' ', sum(written::text::bigint)) FROM given, LATERAL (
        SELECT unnest(ARRAY[i.xmin, c.xmin]) FROM pg_index i JOIN pg_class c ON c.oid = indexrelid
        WHERE indrelid = ANY (tables)
        UNION ALL SELECT xmin FROM pg_constraint WHERE conrelid = ANY (tables)
        UNION ALL SELECT xmin FROM pg_type WHERE oid = ANY (types)
        UNION ALL SELECT xmin FROM pg_enum WHERE enumtypid = ANY (types)) parts(written)""";

  private final Master master;
  private volatile @Nullable Known known;

  /** The layouts stand for the published tables and their columns. */
  private record Known(String stamp, List<Layout> layouts, Structures structures) {}

  Details(Master master) {
    this.master = master;
  }

  /** The details of the {@code shown} tables, which may lack columns, among all the offers. */
  public List<TableDetails> of(List<Table> shown, List<Offer> offers) {
    List<Layout> layouts = offers.stream().map(Offer::layout).toList();
    Sql question =
        Sql.of(
            STAMP,
            Sql.array(layouts.stream().map(Layout::oid).toList()),
            Sql.array(layouts.stream().flatMap(each -> each.enums().stream()).distinct().toList()));
    String stamp = master.call(session -> session.first(question)).orElse("");
    Known last = known;
    if (last == null || !last.stamp().equals(stamp) || !last.layouts().equals(layouts)) {
      last = new Known(stamp, layouts, master.call(session -> Structures.read(session, layouts)));
      known = last;
    }
    return last.structures().among(shown);
  }
}

package dev.roamcache.systemtests.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jooq.impl.DSL.count;
import static org.jooq.impl.DSL.excluded;
import static org.jooq.impl.DSL.exists;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.rowNumber;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.selectOne;
import static org.jooq.impl.DSL.sum;
import static org.jooq.impl.DSL.table;

import dev.roamcache.client.Roamcache;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.JSONB;
import org.jooq.Result;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** jOOQ, with its PostgreSQL dialect and no settings, on a device that is offline. */
class JooqTest {
  @AutoClose private final Shop shop = new Shop();
  private final Table<?> customer = table(name("public", shop.fill("$t_customer")));
  private final Table<?> sale = table(name("public", shop.fill("$t_sale")));
  private final Field<Integer> id = column(customer, "id", SQLDataType.INTEGER);
  private final Field<String> name = column(customer, "name", SQLDataType.VARCHAR);
  private final Field<BigDecimal> credit = column(customer, "credit", SQLDataType.NUMERIC);
  private final Field<String[]> tags = column(customer, "tags", SQLDataType.CLOB.array());
  private final Field<JSONB> profile = column(customer, "profile", SQLDataType.JSONB);
  private final Field<Integer> buyer = column(sale, "customer", SQLDataType.INTEGER);
  private final Field<Integer> amount = column(sale, "amount", SQLDataType.INTEGER);
  private final Field<LocalDate> day = column(sale, "day", SQLDataType.LOCALDATE);
  private final Field<OffsetDateTime> made = column(sale, "made", SQLDataType.OFFSETDATETIME);

  private static <T> Field<T> column(Table<?> table, String column, DataType<T> type) {
    return field(table.getQualifiedName().append(column), type);
  }

  @Test
  void whatItWritesOfflineItReadsBackAndTheMasterThenHas() throws SQLException {
    Connection connection = shop.offline();
    DSLContext db = DSL.using(connection, SQLDialect.POSTGRES);
    write(db);
    List<String> offline = read(db);
    assertThat(offline.get(0)).isEqualTo("name,sum\nCy,70\nAda,7\nBo,\"\"\n");
    assertThat(shop.master("SELECT count(*) FROM $t_customer")).isEqualTo("[[2]]");

    assertThat(connection.unwrap(Roamcache.class).connect().aborted()).isEmpty();
    try (Connection master = shop.platform.connect()) {
      assertThat(offline).isEqualTo(read(DSL.using(master, SQLDialect.POSTGRES)));
    }
  }

  private void write(DSLContext db) {
    OffsetDateTime noon = OffsetDateTime.parse("2024-03-05T12:00:00.5+02:00");
    db.transaction(
        configuration -> {
          DSLContext tx = configuration.dsl();
          int cy =
              tx.insertInto(customer, name, tags, profile)
                  .values("Cy", new String[] {"new", "a \"b\""}, JSONB.valueOf("{\"tier\": 2}"))
                  .returningResult(id)
                  .fetchSingle()
                  .value1();
          tx.batch(
                  tx.insertInto(sale, buyer, amount, day, made)
                      .values((Integer) null, null, null, null))
              .bind(cy, 30, noon.toLocalDate(), noon)
              .bind(cy, 40, noon.toLocalDate().plusDays(1), noon)
              .execute();
        });
    assertThatThrownBy(
            () ->
                db.transaction(
                    configuration -> {
                      configuration.dsl().deleteFrom(sale).execute();
                      throw new IllegalStateException("changed my mind");
                    }))
        .hasMessage("changed my mind");
    db.insertInto(customer, id, name, credit)
        .values(2, "Bo", new BigDecimal("25.50"))
        .onConflict(id)
        .doUpdate()
        .set(credit, excluded(credit))
        .execute();
    db.update(customer)
        .set(credit, credit.plus(1))
        .where(id.in(select(buyer).from(sale).where(amount.eq(7))))
        .execute();
    assertThat(db.deleteFrom(sale).where(day.lt(LocalDate.of(2024, 3, 2))).execute()).isEqualTo(1);
  }

  private List<String> read(DSLContext db) {
    return Stream.of(
            db.select(name, sum(amount))
                .from(customer)
                .leftJoin(sale)
                .on(buyer.eq(id))
                .groupBy(name)
                .orderBy(sum(amount).desc().nullsLast())
                .fetch(),
            db.select(name, credit, tags, profile)
                .from(customer)
                .orderBy(name)
                .limit(2)
                .offset(1)
                .fetch(),
            db.select(
                    day,
                    made.cast(SQLDataType.LOCALDATE),
                    rowNumber().over().partitionBy(buyer).orderBy(day))
                .from(sale)
                .where(amount.gt(10))
                .orderBy(day)
                .fetch(),
            db.select(made)
                .from(sale)
                .where(amount.eq(30))
                .fetch()
                .map(row -> row.value1().toInstant()),
            db.select(name)
                .from(customer)
                .where(exists(selectOne().from(sale).where(buyer.eq(id))))
                .and(name.containsIgnoreCase("a"))
                .fetch(),
            db.select(name, credit)
                .from(customer)
                .orderBy(credit, name)
                .seek(BigDecimal.ZERO, "Cy")
                .limit(5)
                .fetch(),
            db.select(
                    count().filterWhere(day.plus(1).gt(LocalDate.of(2024, 3, 6))),
                    DSL.arrayAgg(amount).orderBy(amount))
                .from(sale)
                .fetch(),
            db.select(
                    name,
                    multiset(select(amount, day).from(sale).where(buyer.eq(id)).orderBy(amount)))
                .from(customer)
                .orderBy(name)
                .fetch()
                .map(row -> row.value1() + row.value2().formatCSV()),
            db.fetch(
                shop.fill(
                    "SELECT name, credit, profile ->> 'tier' AS tier FROM $t_customer WHERE credit < ? ORDER BY 1"),
                20),
            List.of(db.fetchCount(sale), db.fetchExists(customer, name.eq("Cy"))))
        .map(rows -> rows instanceof Result<?> result ? result.formatCSV() : rows.toString())
        .toList();
  }
}

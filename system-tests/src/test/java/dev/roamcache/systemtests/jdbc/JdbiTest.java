package dev.roamcache.systemtests.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.jdbc.RoamcacheDataSource;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Jdbi, with no plugin, on a device that is offline. */
public class JdbiTest {
  /** Public, so that Jdbi may construct it. */
  public record Sale(String name, int amount, LocalDate day, Instant made) {}

  private static final Instant NOON = Instant.parse("2024-03-05T12:00:00.123456Z");

  @AutoClose private final Shop shop = new Shop();

  @AutoClose
  private final Roamcache cache =
      Roamcache.open(Options.of(shop.platform.url().toString(), shop.token));

  @Test
  void whatItWritesOfflineItReadsBackAndTheMasterThenHas() {
    shop.leave(cache);
    Jdbi device = Jdbi.create(new RoamcacheDataSource(cache));
    device.useTransaction(this::write);
    List<Object> offline = device.withHandle(this::read);
    assertThat(offline.get(0))
        .isEqualTo(
            List.of(
                new Sale("Cy", 30, LocalDate.of(2024, 3, 30), NOON),
                new Sale("Cy", 31, LocalDate.of(2024, 3, 31), NOON)));
    assertThat(shop.master("SELECT count(*) FROM $t_sale")).isEqualTo("[[2]]");

    assertThat(cache.connect().aborted()).isEmpty();
    assertThat(offline).isEqualTo(Jdbi.create(shop.platform::connect).withHandle(this::read));
  }

  private void write(Handle db) {
    int cy =
        db.createUpdate(
                shop.fill(
                    "INSERT INTO $t_customer (name, tags, profile) VALUES (:name, :tags, :profile::jsonb)"))
            .bind("name", "Cy")
            .bindArray("tags", String.class, "new", "a,b")
            .bind("profile", "{\"tier\": 2}")
            .executeAndReturnGeneratedKeys("id")
            .mapTo(int.class)
            .one();
    PreparedBatch batch =
        db.prepareBatch(
            shop.fill(
                "INSERT INTO $t_sale (customer, amount, day, made) VALUES (:customer, :amount, :day, :made)"));
    for (int amount : new int[] {30, 31}) {
      batch
          .bind("customer", cy)
          .bind("amount", amount)
          .bind("day", LocalDate.of(2024, 3, amount))
          .bind("made", NOON)
          .add();
    }
    assertThat(batch.executePreparedBatch("id").mapTo(long.class).list())
        .hasSize(2)
        .doesNotHaveDuplicates();
    assertThat(
            db.execute(
                shop.fill("UPDATE $t_customer SET credit = credit - ? WHERE name = ?"), 2.5, "Ada"))
        .isEqualTo(1);
  }

  private List<Object> read(Handle db) {
    return List.of(
        db.createQuery(
                shop.fill(
                    "SELECT name, amount, day, made FROM $t_sale s JOIN $t_customer c ON c.id = s.customer"
                        + " WHERE amount IN (<amounts>) AND made <= :made ORDER BY amount"))
            .bindList("amounts", 30, 31)
            .bind("made", NOON)
            .map(ConstructorMapper.of(Sale.class))
            .list(),
        db.createQuery(
                shop.fill(
                    "SELECT name, credit, note FROM $t_customer WHERE name = ANY(:names) ORDER BY name"))
            .bindArray("names", String.class, "Ada", "Cy")
            .mapToMap()
            .list(),
        List.of(
            db.createQuery(shop.fill("SELECT tags FROM $t_customer WHERE profile ?? 'tier'"))
                .mapTo(String[].class)
                .one()));
  }
}

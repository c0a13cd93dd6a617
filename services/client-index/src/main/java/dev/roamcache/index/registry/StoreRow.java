package dev.roamcache.index.registry;

import dev.roamcache.server.token.DeviceId;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import io.quarkus.panache.common.Sort;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.hibernate.annotations.DynamicUpdate;

/** A store, with the totals of its segments. */
@Entity
@Table(name = "store")
@DynamicUpdate
public class StoreRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public Long id;

  public String device;
  public String name;

  /** The digest of the segments' ids. */
  public String holding;

  /** The memory that the segments take. */
  public long weight;

  public String position;
  public Instant seenAt;

  /** How many segments it holds. */
  public int size;

  /** A device's stores, the one used last first. */
  public static List<StoreRow> of(DeviceId device) {
    return list("device", Sort.descending("seenAt"), device.text());
  }

  /** Of the devices' stores with this name, the one that was used last. */
  static Optional<StoreRow> lastNamed(String name) {
    return find("name", Sort.descending("seenAt"), name).firstResultOptional();
  }
}

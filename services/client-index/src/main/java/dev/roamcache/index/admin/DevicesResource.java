package dev.roamcache.index.admin;

import dev.roamcache.index.delivery.Deliveries;
import dev.roamcache.index.log.MasterPosition;
import dev.roamcache.index.queue.QueueUpkeep;
import dev.roamcache.index.queue.Queues;
import dev.roamcache.index.registry.BulkRegistration;
import dev.roamcache.index.registry.Presence;
import dev.roamcache.index.registry.StoreRow;
import dev.roamcache.kit.http.Paging;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.token.DeviceId;
import dev.roamcache.server.token.Role;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** What administrators see and do. */
@Path("/v1/devices")
@RolesAllowed(Role.ADMIN)
public class DevicesResource {
  /** Stored rows that are read to count what waits for a store: in a list, and for one device. */
  private static final int LISTED_ROWS = 200;

  private static final int SHOWN_ROWS = 20_000;

  /**
   * A page of devices.
   *
   * @param next the {@code after} of the next page, if there is one
   */
  public record DevicePage(List<Summary> devices, @Nullable String next) {}

  /** A device's stores together: the position and the lag are those of the one furthest behind. */
  public record Summary(
      String id,
      Instant seenAt,
      LogPosition position,
      int stores,
      int segments,
      long queueDepth,
      double lagSeconds,
      boolean partlyCounted) {}

  /** A device with its stores. */
  public record Device(String id, List<Store> stores) {}

  /** A store with its segments. Those that a change of their table voided are left out. */
  public record Store(
      String store,
      Instant seenAt,
      LogPosition position,
      long queueDepth,
      double lagSeconds,
      boolean partlyCounted,
      List<HeldSegment> segments) {}

  /** A segment, whose queue has every change after {@code from}. */
  public record HeldSegment(
      String id, String table, Predicate where, List<String> columns, LogPosition from) {}

  /** How many entries left the queues. */
  public record Expired(long entries) {}

  /** The first stores of new devices. */
  public record NewStores(List<BulkRegistration.NewStore> stores) {}

  private final Queues queues;
  private final QueueUpkeep upkeep;
  private final Presence presence;
  private final Deliveries deliveries;
  private final MasterPosition master;
  private final BulkRegistration bulk;
  private final Backlogs backlogs;
  private final HeldSegments segments;

  DevicesResource(
      Queues queues,
      QueueUpkeep upkeep,
      Presence presence,
      Deliveries deliveries,
      MasterPosition master,
      BulkRegistration bulk,
      Backlogs backlogs,
      HeldSegments segments) {
    this.queues = queues;
    this.upkeep = upkeep;
    this.presence = presence;
    this.deliveries = deliveries;
    this.master = master;
    this.bulk = bulk;
    this.backlogs = backlogs;
    this.segments = segments;
  }

  @GET
  @Operation(summary = "Lists devices in order of id")
  public DevicePage list(
      @QueryParam("after") @DefaultValue("") String after,
      @QueryParam("prefix") @DefaultValue("") String prefix,
      @QueryParam("limit") @DefaultValue(Paging.DEFAULT_LIMIT) int limit) {
    Paging.check(limit);
    presence.save();
    List<String> ids =
        StoreRow.getEntityManager()
            .createQuery(
                "select distinct device from StoreRow where device > ?1 and device >= ?2 order by device",
                String.class)
            .setParameter(1, storable(after))
            .setParameter(2, storable(prefix))
            .setMaxResults(limit + 1)
            .getResultList()
            .stream()
            .filter(id -> id.startsWith(prefix))
            .toList();
    return new DevicePage(
        ids.stream()
            .limit(limit)
            .map(id -> StoreRow.of(new DeviceId(id)))
            .filter(stores -> !stores.isEmpty())
            .map(this::summary)
            .toList(),
        ids.size() > limit ? ids.get(limit - 1) : null);
  }

  @POST
  @Operation(summary = "Registers the first stores of many new devices, as for a test of capacity")
  public BulkRegistration.NewHoldings register(NewStores request) {
    return bulk.register(request.stores());
  }

  @GET
  @Path("{id}")
  @Operation(summary = "Shows a device's stores and their segments")
  public Device show(@PathParam("id") String id) {
    presence.save();
    return new Device(id, storesOf(id).stream().map(this::detail).toList());
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Forgets a device; if it returns with a valid token it repairs its cache")
  public void remove(@PathParam("id") String id) {
    List<StoreRow> stores = storesOf(id);
    QuarkusTransaction.requiringNew().run(() -> StoreRow.delete("device", id));
    stores.forEach(store -> deliveries.storeChanged(id, store.name));
  }

  @POST
  @Path("expiry")
  @Operation(summary = "Expires every change committed so far, as if retention had run out")
  public Expired expire() {
    queues.await(master.fetch().join());
    QueueUpkeep.Expiry expiry = upkeep.expireAll();
    deliveries.expired(expiry.through());
    return new Expired(expiry.entries());
  }

  private static List<StoreRow> storesOf(String id) {
    List<StoreRow> stores = StoreRow.of(new DeviceId(storable(id)));
    if (stores.isEmpty()) {
      throw ErrorCode.NOT_FOUND.because("no device " + Input.quoted(id) + " has registered");
    }
    return stores;
  }

  private static String storable(String text) {
    return Input.read(DataType.of(Kind.TEXT), text);
  }

  private Summary summary(List<StoreRow> stores) {
    List<Backlogs.Backlog> waiting =
        stores.stream().map(store -> backlogs.of(store, LISTED_ROWS)).toList();
    return new Summary(
        stores.get(0).device,
        stores.get(0).seenAt,
        Collections.min(stores.stream().map(store -> LogPosition.parse(store.position)).toList()),
        stores.size(),
        stores.stream().mapToInt(store -> store.size).sum(),
        waiting.stream().mapToLong(Backlogs.Backlog::depth).sum(),
        waiting.stream().mapToDouble(Backlogs.Backlog::lagSeconds).max().orElse(0),
        waiting.stream().anyMatch(Backlogs.Backlog::partial));
  }

  private Store detail(StoreRow store) {
    Backlogs.Backlog backlog = backlogs.of(store, SHOWN_ROWS);
    return new Store(
        store.name,
        store.seenAt,
        LogPosition.parse(store.position),
        backlog.depth(),
        backlog.lagSeconds(),
        backlog.partial(),
        segments.of(store));
  }
}

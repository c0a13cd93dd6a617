package dev.roamcache.core.sync;

import dev.roamcache.core.link.Api;
import dev.roamcache.core.replica.CacheEvents;
import dev.roamcache.core.replica.Held;
import dev.roamcache.core.replica.Holdings;
import dev.roamcache.core.replica.Replica;
import dev.roamcache.core.replica.RowChanges;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.schema.TableView;
import dev.roamcache.protocol.value.Digest;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.wire.Catalog;
import dev.roamcache.protocol.wire.CatalogCodec;
import dev.roamcache.protocol.wire.DigestRequest;
import dev.roamcache.protocol.wire.DigestRequestCodec;
import dev.roamcache.protocol.wire.DigestRequestReplyCodec;
import dev.roamcache.protocol.wire.Holding;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.protocol.wire.SegmentId;
import dev.roamcache.protocol.wire.Slice;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Brings the replica back in step when its queue cannot: after expiry, a new epoch, a schema
 * change, a change of access, or damage to the rows. Its work needs the turn.
 *
 * <p>Tables whose queues are whole carry on from them. For the others, digests show which buckets
 * of rows differ from the master's, and only those are fetched. All of it is applied at once.
 */
public final class Repair {
  private static final int ROWS_PER_BUCKET = 16;

  private final Api api;
  private final Replica replica;
  private final UpdateQueue queue;
  private final Loader loader;
  private final Registration registration;
  private final CacheEvents events;
  private volatile boolean asked;

  public Repair(
      Api api,
      Replica replica,
      UpdateQueue queue,
      Loader loader,
      Registration registration,
      CacheEvents events) {
    this.api = api;
    this.replica = replica;
    this.queue = queue;
    this.loader = loader;
    this.registration = registration;
    this.events = events;
  }

  public static boolean isCalledFor(Failure failure) {
    return failure.code() == ErrorCode.EXPIRED || failure.code() == ErrorCode.SCHEMA_CHANGED;
  }

  /** Fetches the catalog, unless segments are held: a sync then shows whether it has changed. */
  public void learnCatalog() {
    if (replica.held().isEmpty()) {
      refreshCatalog();
    }
  }

  /** Learns of new and changed tables. Calls for a repair if one of them is held. */
  public void refreshCatalog() {
    Catalog catalog = catalog();
    if (catalog == replica.holdings().catalog()) {
      return;
    }
    Holdings next = Holdings.of(catalog);
    for (String table : replica.holdings().heldTables()) {
      if (!Objects.equals(next.views().get(table), replica.holdings().views().get(table))) {
        throw ErrorCode.SCHEMA_CHANGED.because("table " + table + " has changed");
      }
    }
    if (!next.hasCatalogOf(replica.holdings())) {
      replica.change(next.holding(replica.held()), replica.position(), rows -> {});
    }
  }

  public void run() {
    Holdings old = replica.holdings();
    boolean doubted = replica.isDoubted();
    Holdings tables = Holdings.of(catalog());
    List<Failure> losses = new ArrayList<>();
    List<Held> refitted = refit(old, tables, losses);
    List<Segment> segments = refitted.stream().map(Held::segment).distinct().toList();
    List<Holding.Registered> registered = registration.replaceAll(segments);

    Map<Segment, SegmentId> ids = new HashMap<>();
    Set<String> stale = new HashSet<>();
    for (int i = 0; i < segments.size(); i++) {
      Segment segment = segments.get(i);
      LogPosition from = registered.get(i).from();
      ids.put(segment, registered.get(i).id());
      if (doubted
          || from.epoch() != replica.position().epoch()
          || !replica.position().reaches(from)
          || !Objects.equals(
              old.views().get(segment.table()), tables.views().get(segment.table()))) {
        stale.add(segment.table());
      }
    }
    Holdings next =
        tables.holding(
            refitted.stream()
                .map(
                    each ->
                        new Held(
                            Objects.requireNonNull(ids.get(each.segment())),
                            each.segment(),
                            each.owner()))
                .distinct()
                .toList());
    mend(old, next, stale, Loader.latestStart(registered));
    if (doubted) {
      replica.setDoubted(false);
    }
    losses.forEach(events::problem);
  }

  private static List<Held> refit(Holdings old, Holdings tables, List<Failure> losses) {
    List<Held> kept = new ArrayList<>();
    for (Held each : old.held()) {
      try {
        kept.add(
            new Held(
                each.id(),
                Refit.segment(
                    each.segment(), old.table(each.table()), tables.views().get(each.table())),
                each.owner()));
      } catch (Failure e) {
        if (each.owner() != null) {
          losses.add(e);
        }
      }
    }
    return kept;
  }

  private void mend(Holdings old, Holdings next, Set<String> stale, LogPosition start) {
    List<SegmentId> doubted =
        List.copyOf(
            Held.ids(next.held().stream().filter(each -> stale.contains(each.table())).toList()));
    List<Consumer<RowChanges>> sweeps = new ArrayList<>();
    old.heldTables().stream()
        .filter(table -> !next.heldTables().contains(table))
        .forEach(table -> sweeps.add(rows -> rows.clear(table)));
    LogPosition position = replica.position();
    try (Spool spool = queue.newSpool()) {
      if (!stale.isEmpty()) {
        if (start.epoch() != position.epoch() || !position.reaches(start)) {
          position =
              stale.equals(next.heldTables())
                  ? start
                  : queue.gather(
                      new UpdateQueue.Scope(next.digest(), doubted, List.of()),
                      position,
                      start,
                      spool);
        }
        LogPosition seen = position;
        for (String table : stale) {
          seen = seen.max(compare(old.table(table), next, spool, sweeps));
        }
        position =
            queue.gather(
                new UpdateQueue.Scope(next.digest(), List.of(), doubted), position, seen, spool);
      }
      replica.change(
          next,
          position,
          rows -> {
            sweeps.forEach(sweep -> sweep.accept(rows));
            spool.forEach(rows::apply);
          });
    }
  }

  /** Spools the master's rows for the buckets that differ, and plans to drop the device's. */
  private LogPosition compare(
      Table old, Holdings next, Spool spool, List<Consumer<RowChanges>> sweeps) {
    String table = old.id();
    TableView view = Objects.requireNonNull(next.views().get(table));
    List<Slice> slices =
        next.segments(table).members().stream()
            .map(each -> each.segment().slice())
            .distinct()
            .toList();
    if (!Refit.keepsRows(old, view.table())) {
      sweeps.add(rows -> rows.clear(table));
      return loader.snapshot(view, slices, 0, List.of(), spool);
    }

    long[] digests =
        new long[(int) Math.min(Limits.DIGEST_BUCKETS, 1 + replica.count(table) / ROWS_PER_BUCKET)];
    replica.scan(
        table,
        (key, row) -> {
          Row kept = next.segments(table).trim(row);
          digests[Digest.bucket(key, digests.length)] += kept == null ? 0 : Digest.of(kept);
        });
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * digests.length);
    bytes.asLongBuffer().put(digests);
    DigestRequest.Reply reply =
        api.post(
            "/v1/digests",
            DigestRequestCodec.JSON.bytes(
                new DigestRequest(table, view.version(), slices, bytes.array())),
            DigestRequestReplyCodec.JSON);
    Set<Integer> differing = new HashSet<>(reply.differing());
    sweeps.add(
        rows -> rows.sweep(table, key -> differing.contains(Digest.bucket(key, digests.length))));
    return differing.isEmpty()
        ? reply.position()
        : loader.snapshot(view, slices, digests.length, reply.differing(), spool);
  }

  /** The one that the device has, if the platform says that it is still current. */
  private Catalog catalog() {
    Catalog known = replica.holdings().catalog();
    String version = known.version();
    Catalog sent =
        api.getIfAny(
            "/v1/tables" + (version == null ? "" : "?unless=" + version), CatalogCodec.JSON);
    asked = true;
    return sent == null ? known : sent;
  }

  /** Whether the catalog has been fetched since the store was opened. */
  public boolean hasAsked() {
    return asked;
  }
}

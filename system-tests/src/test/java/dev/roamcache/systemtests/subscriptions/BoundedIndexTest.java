package dev.roamcache.systemtests.subscriptions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.roamcache.client.Refresh;
import dev.roamcache.protocol.predicate.Predicate;
import dev.roamcache.protocol.wire.Limits;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.wire.Segment;
import dev.roamcache.server.json.Json;
import dev.roamcache.systemtests.harness.Http;
import dev.roamcache.systemtests.harness.Platform;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** What the client index gives up, so that no device can make it grow without limit. */
@Timeout(240)
class BoundedIndexTest {
  private static final String ALL = "SELECT * FROM $t";
  private static final int SYNCS_PER_DEVICE = 32;

  @AutoClose
  private final Held held =
      new Held("id int PRIMARY KEY, body text", "VALUES (1, 'a'), (2, 'b')", Refresh.ON_DEMAND);

  private final Platform platform = held.platform;
  private final RawStore store = new RawStore(held);

  @Test
  void oneSyncTooManyEndsTheOldestAndNoOther() throws Exception {
    LogPosition start = store.hold(store.segment("id = 1"));
    List<CompletableFuture<HttpResponse<String>>> polls = new ArrayList<>();
    for (int n = 0; n <= SYNCS_PER_DEVICE; n++) {
      polls.add(
          Http.CLIENT.sendAsync(
              platform
                  .direct("client-index")
                  .request("/v1/sync", store.token)
                  .header("Content-Type", "application/json")
                  .POST(BodyPublishers.ofByteArray(Json.write(store.request(start, null, 60_000))))
                  .build(),
              BodyHandlers.ofString()));
    }
    CompletableFuture.anyOf(polls.toArray(CompletableFuture[]::new)).get();

    held.sql("UPDATE $t SET body = 'changed'");

    List<String> answers = polls.stream().map(poll -> poll.join().body()).toList();
    assertThat(answers).filteredOn(body -> body.contains("rate-limited")).hasSize(1);
    assertThat(answers).filteredOn(body -> body.contains("changed")).hasSize(SYNCS_PER_DEVICE);
  }

  /** The stalled syncs are owed 1.2 GB between them, and the service has a heap of 256 MB. */
  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void devicesThatTakeNothingHoldUpNobodyElse() throws IOException {
    List<ProcessHandle> services = platform.services();
    held.cache(ALL + " WHERE id <= 2");
    List<RawStore> stalled = IntStream.range(0, 2).mapToObj(n -> new RawStore(held)).toList();
    stalled.forEach(each -> each.token = platform.deviceToken(Platform.unique("stalled")));
    List<LogPosition> starts =
        stalled.stream().map(each -> each.hold(each.segment("id > 0"))).toList();
    held.sql("INSERT INTO $t SELECT n, repeat(md5(n::text), 320) FROM generate_series(3, 2000) n");
    List<Socket> unread = new ArrayList<>();
    try {
      for (int n = 0; n < 60; n++) {
        unread.add(askAndNeverRead(stalled.get(n % 2), starts.get(n % 2)));
      }
      for (Socket socket : unread) {
        Platform.eventually().until(() -> socket.getInputStream().available() > 0);
      }

      for (int round = 0; round < 5; round++) {
        held.sql("UPDATE $t SET body = body || '+' WHERE id = 1");
        held.agreed(ALL + " WHERE id <= 2");
      }
    } finally {
      for (Socket socket : unread) {
        socket.close();
      }
    }
    assertThat(platform.services()).isEqualTo(services);
  }

  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void aRowTooLargeForTheStreamArrivesByRepair() {
    List<ProcessHandle> services = platform.services();
    held.cache(ALL);
    LogPosition start = store.hold(store.segment("id > 0"));

    held.sql("UPDATE $t SET body = repeat('x', 19 << 20) WHERE id = 1");

    assertThat(store.sync(start).repair()).contains(held.table);
    assertThat(held.agreed("SELECT id, length(body) FROM $t"))
        .containsExactly("1 " + (19 << 20), "2 1");
    assertThat(platform.services()).isEqualTo(services);
  }

  /**
   * Each store pushes the one before out of the device's share. Together they outweigh the heap.
   */
  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void theSegmentsOfForgottenStoresLeaveMemory() {
    List<ProcessHandle> services = platform.services();
    Segment any = store.segment("id = 1");
    for (int round = 0; round < 80; round++) {
      List<Segment> large = new ArrayList<>();
      for (int part = 0; part < 4; part++) {
        int first = (4 * round + part) * Limits.IN_LIST;
        List<String> keys =
            IntStream.range(first, first + Limits.IN_LIST).mapToObj(Integer::toString).toList();
        large.add(
            new Segment(
                any.table(), any.view(), new Predicate.In("id", keys, false), any.columns()));
      }
      store.name = "store " + round;
      assertThat(store.sync(store.hold(large.toArray(Segment[]::new))).repair()).isNull();
    }
    assertThat(platform.services()).isEqualTo(services);
  }

  /** Writing 2 GiB or waiting 90 days is stood in for by changing what the index has noted. */
  @Test
  void queuesPastTheirSizeLoseTheOldestChangesAndAStoreLongAbsentIsForgotten() {
    assumeTrue(
        Files.exists(platform.folder().resolve("postgres")), "needs the embedded PostgreSQL");
    LogPosition start = store.hold(store.segment("id < 9"));
    held.sql("DELETE FROM $t WHERE id = 1");
    LogPosition between = store.sync(start).position();
    StoredParts parts = new StoredParts(held);
    parts.awaitEntries(1);
    parts.close();
    held.sql("INSERT INTO $t VALUES (3, 'c')");
    parts.awaitEntries(2);
    RawStore absent = new RawStore(held);
    absent.name = "absent";
    absent.hold(absent.segment("id = 2"));
    String gone = "SELECT count(*) FROM hold WHERE segment = '" + absent.segments.get(0).id() + "'";

    change("part SET bytes = bytes + (2::bigint << 30) WHERE number = " + parts.oldest());
    change(
        "store SET seen_at = now() - interval '91 days' WHERE name = 'absent' AND device = '"
            + held.id
            + "'");

    parts.awaitEntries(1);
    Platform.eventually().until(() -> state(gone) == 0);
    assertThat(state("SELECT count(*) FROM store WHERE device = '" + held.id + "'")).isOne();
    assertThat(absent.sync(between).repair()).contains("does not know this store");
    store.hold(store.segment("id < 9"));
    assertThat(store.segments.get(0).from()).isGreaterThan(start).isLessThanOrEqualTo(between);
    assertThat(store.rowsAfter(between)).containsExactly(List.of("3", "c"));
  }

  private Socket askAndNeverRead(RawStore asker, LogPosition after) throws IOException {
    String body = Json.text(asker.request(after, null, 0));
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.connect(
        new InetSocketAddress(
            InetAddress.getLoopbackAddress(), platform.direct("client-index").base().getPort()));
    String head =
        String.join(
            "\r\n",
            "POST /v1/sync HTTP/1.1",
            "Host: localhost",
            "Authorization: Bearer " + asker.token,
            "Content-Type: application/json",
            "Content-Length: " + body.length());
    socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
    return socket;
  }

  private void change(String update) {
    assertThat(
            state(
                "WITH changed AS (UPDATE " + update + " RETURNING 1) SELECT count(*) FROM changed"))
        .isPositive();
  }

  private long state(String query) {
    return platform.state("client-index", query);
  }
}

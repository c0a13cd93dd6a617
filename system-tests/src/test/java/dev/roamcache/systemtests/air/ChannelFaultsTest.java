package dev.roamcache.systemtests.air;

import static org.assertj.core.api.Assertions.assertThat;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.protocol.air.Wanted;
import dev.roamcache.systemtests.harness.FaultyLink;
import dev.roamcache.systemtests.harness.Outage;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.systemtests.master.TestTable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class ChannelFaultsTest {
  private final Platform platform = Platform.shared();

  @Test
  void repeatedAndUnansweredClaimsLeaveOneLeaseAndNoStaleItem() throws IOException {
    try (FaultyLink link = platform.link();
        TestChannel channel = TestChannel.brisk()) {
      Roamcache device = channel.device(link.url(), 10);
      link.duplicateRequests("/v1/air/" + channel.name + "/requests");
      channel.read(device, 1);
      link.heal();
      link.dropReplies("/v1/channels");
      channel.glance(device, 2);
      link.heal();
      assertThat(link.struck()).isGreaterThan(1);
      channel.table.sql("UPDATE $t SET price = 0");
      Platform.eventually()
          .untilAsserted(
              () ->
                  List.of(1, 2).forEach(id -> channel.assertExact(channel.glance(device, id), id)));
      assertThat(channel.items().findValuesAsText("holders")).containsOnly("1");
    }
  }

  @Test
  void segmentsAndUploadsGoOnWithoutInvalidationAndNoItemPassesForFresh() {
    TestTable own = TestTable.create("id int PRIMARY KEY").publish();
    Outage invalidation = new Outage("/v1/channels");
    // With no report due, only a claim could tell the device of a change.
    try (TestChannel channel =
        new TestChannel(Map.of("periodMillis", 60_000, "mode", "PERIODIC"))) {
      String token = platform.deviceToken(Platform.unique("d"));
      Roamcache device =
          channel.device(Options.of(platform.url().toString(), token).transport(invalidation), 10);
      device.cache(own.fill("SELECT * FROM $t"));
      device.query(channel.table.fill("SELECT * FROM $t WHERE id IN (1, 2, 3)"));
      device.disconnect();
      device.execute(channel.table.fill("UPDATE $t SET cost = 0 WHERE id = 1"));
      own.sql("INSERT INTO $t VALUES (7)");
      channel.table.sql("UPDATE $t SET price = 0 WHERE id = 2");
      invalidation.set(Outage.Mode.REFUSED);

      assertThat(device.connect().committed()).hasSize(1);

      assertThat(device.with(Consistency.WEAK).query(own.fill("SELECT * FROM $t")).rows())
          .hasToString("[[7]]");
      channel.assertExact(channel.glance(device, 3), 3);
      assertThat(channel.glance(device, 1).rows()).hasToString(channel.truth(1));
      assertThat(channel.read(device, 2).rows()).hasToString(channel.truth(2));
    }
  }

  @Test
  void aNewChannelOnAQuietMasterStartsOverOnceAtMost() throws IOException {
    try (TestChannel channel = new TestChannel(Map.of())) {
      Roamcache device = channel.device();
      for (int id = 1; id <= 5; id++) {
        channel.assertExact(channel.read(device, id), id);
      }
      assertThat(Files.readAllLines(platform.folder().resolve("logs/invalidation.log")))
          .filteredOn(line -> line.contains("Channel " + channel.name + " missed changes"))
          .hasSizeLessThan(2);
    }
  }

  @Test
  void aChannelWhoseDeletionWasNeverAnnouncedLeavesTheAir() {
    try (TestChannel channel = new TestChannel(Map.of("periodMillis", 60_000))) {
      String air = "/v1/air/" + channel.name;
      platform.state(
          "invalidation", channel.table.fill("DELETE FROM channel WHERE name = '$t' RETURNING 1"));

      platform.admin().post(air + "/requests", new Wanted(List.of(channel.item(1))));

      String token = platform.profile().token();
      Platform.eventually()
          .untilAsserted(
              () ->
                  assertThat(platform.http().send("GET", air + "/status", token, "").statusCode())
                      .isEqualTo(404));
    }
  }

  @Test
  void aTransactionTooLongToListVoidsItsTable() {
    try (TestChannel channel = TestChannel.brisk()) {
      Roamcache device = channel.device();
      channel.read(device, 1);
      channel.table.sql(
          "BEGIN; UPDATE $t SET price = -1 WHERE id = 1; INSERT INTO $t SELECT n, 1, 1, repeat('x', 1000) FROM generate_series(101, 20000) n;"
              + " UPDATE $t SET price = -2 WHERE id = 1; COMMIT");
      channel.assertExact(channel.read(device, 1), 1);
      channel.assertExact(channel.read(device, 150), 150);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void leasesOutliveBothServices() {
    try (TestChannel channel = TestChannel.brisk()) {
      Roamcache device = channel.device();
      channel.read(device, 1);
      channel.read(device, 2);
      long generation = channel.status().path("generation").asLong();
      long rows = device.stats().rowsDown();
      platform.kill("broadcast");
      platform.kill("invalidation");
      channel.table.sql("UPDATE $t SET price = 0 WHERE id = 1");
      platform.awaitHealthy();
      Platform.eventually().until(() -> device.stats().rowsDown() > rows);
      device.disconnect();
      List.of(1, 2).forEach(id -> channel.assertExact(channel.read(device, id), id));
      assertThat(channel.status().path("generation").asLong()).isEqualTo(generation);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "roamcache.long", matches = "true")
  void aLostChangeRecordStartsTheChannelOver() throws Exception {
    try (TestChannel channel = TestChannel.brisk();
        Admin kafka = Admin.create(platform.kafka())) {
      Roamcache device = channel.device();
      channel.read(device, 1);
      long generation = channel.status().path("generation").asLong();
      platform.replicas().stream()
          .filter(name -> name.startsWith("invalidation"))
          .forEach(platform::kill);
      channel.table.sql("UPDATE $t SET price = 0 WHERE id = 1");
      try (Roamcache witness =
          Roamcache.open(
              Options.of(platform.url().toString(), platform.deviceToken(Platform.unique("d"))))) {
        // Once a segment reflects the commit, its record is in Kafka and the client index has it.
        witness.cache(channel.table.fill("SELECT * FROM $t"));
        witness.sync();
      }
      kafka
          .deleteRecords(
              Map.of(new TopicPartition("roamcache.changes", 0), RecordsToDelete.beforeOffset(-1)))
          .all()
          .get();
      platform.awaitHealthy();
      Platform.eventually()
          .ignoreExceptions()
          .untilAsserted(
              () -> {
                device.sync();
                channel.assertExact(channel.glance(device, 1), 1);
              });
      assertThat(channel.status().path("generation").asLong()).isGreaterThan(generation);
    }
  }

  @Test
  void aNewEpochLeavesNoStaleItem() {
    try (TestChannel channel = TestChannel.brisk()) {
      Roamcache device = channel.device();
      channel.read(device, 1);
      long generation = channel.status().path("generation").asLong();
      // The slot goes with the update still in it, so no change record ever tells of the update.
      Platform.eventually()
          .ignoreExceptions()
          .until(
              () -> {
                channel.table.sql(
                    "SELECT pg_terminate_backend(active_pid, 5000) FROM pg_replication_slots WHERE active;"
                        + " UPDATE $t SET price = 0 WHERE id = 1;"
                        + " SELECT pg_drop_replication_slot(slot_name) FROM pg_replication_slots");
                return true;
              });
      Platform.eventually()
          .ignoreExceptions()
          .untilAsserted(() -> channel.assertExact(channel.glance(device, 1), 1));
      assertThat(channel.status().path("generation").asLong()).isGreaterThan(generation);
    }
  }
}

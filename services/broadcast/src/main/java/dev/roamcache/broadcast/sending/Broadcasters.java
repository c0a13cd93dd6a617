package dev.roamcache.broadcast.sending;

import dev.roamcache.broadcast.air.Requests;
import dev.roamcache.broadcast.store.BroadcastScope;
import dev.roamcache.kit.kafka.Topics;
import dev.roamcache.kit.loops.Loop;
import dev.roamcache.protocol.air.Bulletin;
import dev.roamcache.protocol.air.ChannelPlan;
import dev.roamcache.protocol.air.Wanted;
import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.server.json.Json;
import dev.roamcache.server.topic.ReportRecord;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;

/** Runs a broadcaster for each channel whose reports and requests Kafka sends to this replica. */
@Singleton
@Identifier("studio")
final class Broadcasters implements KafkaConsumerRebalanceListener {
  private static final Logger LOG = Logger.getLogger(Broadcasters.class);
  private static final long RETRY_MILLIS = 1000;

  private final BroadcastContext context;
  private final String reportsTopic;
  private final Loop loop;
  private final Map<String, Broadcaster> broadcasters = new ConcurrentHashMap<>();

  Broadcasters(BroadcastContext context, Topics topics) {
    this.context = context;
    this.reportsTopic = topics.fullName("reports");
    this.loop = context.loops.retrying("studio");
  }

  /** Whoever gets the partitions takes the broadcasters up from the store. */
  @Override
  public void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    List.copyOf(broadcasters.keySet()).forEach(this::leave);
  }

  @Incoming("studio")
  @Blocking
  void consume(ConsumerRecord<String, byte[]> record) throws InterruptedException {
    String name = Objects.requireNonNullElse(record.key(), "");
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    while (true) {
      try {
        if (record.topic().equals(reportsTopic)) {
          hear(Json.read(value, ReportRecord.class));
        } else {
          Wanted wanted = Json.read(value, Requests.RequestRecord.class).wanted();
          if (wanted == null) {
            throw ErrorCode.INVALID.because("no request");
          }
          resume(name).ifPresent(broadcaster -> broadcaster.request(wanted));
        }
        break;
      } catch (Failure unreadable) {
        LOG.errorf(
            "Record %d of %s is unreadable, and left out; later ones make up for it",
            record.offset(), record.topic());
        break;
      } catch (RuntimeException e) {
        loop.failed(e);
        LOG.warnf("Cannot take in a record of %s yet: %s", record.topic(), e);
        Thread.sleep(RETRY_MILLIS);
      }
    }
    loop.worked();
  }

  private synchronized void hear(ReportRecord record) {
    if (record.version() != ReportRecord.VERSION) {
      throw ErrorCode.UNSUPPORTED.because("version " + record.version());
    }
    ChannelPlan plan = record.channel();
    Bulletin bulletin = record.bulletin();
    if (bulletin == null) {
      takeOffAir(plan.name());
      return;
    }
    if (resume(plan.name()).isEmpty()) {
      context.store.changeScope(BroadcastScope.after(null, plan, bulletin.report()));
    }
    resume(plan.name()).ifPresent(broadcaster -> broadcaster.hear(plan, bulletin));
  }

  /**
   * The record of a deletion can be lost, or be followed by a report that was made before it. If
   * the channel has been made anew meanwhile, its next report puts it on the air again.
   */
  private synchronized void foundDeleted(String name, Broadcaster broadcaster) {
    if (broadcaster.equals(broadcasters.get(name))) {
      LOG.infof("Channel %s goes off the air, as invalidation has it no more", name);
      takeOffAir(name);
    }
  }

  private void takeOffAir(String name) {
    leave(name);
    context.store.close(name);
    context.live.announce(name, null);
  }

  private synchronized Optional<Broadcaster> resume(String name) {
    return Optional.ofNullable(
        broadcasters.computeIfAbsent(
            name,
            key ->
                context
                    .store
                    .channel(name)
                    .map(
                        stored ->
                            new Broadcaster(
                                context,
                                stored.scope(),
                                stored.backlog(),
                                self -> foundDeleted(name, self)))
                    .orElse(null)));
  }

  private void leave(String name) {
    Broadcaster broadcaster = broadcasters.remove(name);
    if (broadcaster != null) {
      broadcaster.close();
    }
  }
}

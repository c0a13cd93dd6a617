package dev.roamcache.index.state;

import dev.roamcache.kit.loops.Loops;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;

/** The service's background threads. If one dies, the service asks to be restarted. */
@Liveness
@Default
@Singleton
public final class Workers implements HealthCheck {
  private final List<Worker> started = new CopyOnWriteArrayList<>();
  private final Loops loops;

  Workers(Loops loops) {
    this.loops = loops;
  }

  public void start(String name, Worker.Job job) {
    Worker worker = new Worker(name, loops.retrying(name), job);
    started.add(worker);
    worker.start();
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("workers")
        .status(started.stream().allMatch(Worker::isSound))
        .build();
  }

  void stop(@Observes ShutdownEvent event) {
    started.forEach(Worker::stop);
  }
}

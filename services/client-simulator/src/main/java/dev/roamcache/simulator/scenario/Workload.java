package dev.roamcache.simulator.scenario;

import java.util.random.RandomGenerator;

/** Which rows a pod's devices, and its writes to the master, choose. Safe to share. */
public final class Workload {
  private final Scenario.Data data;
  private final int firstRegion;
  private final int regionsInUse;
  private final int settledTasks;
  private final Zipf tasks;
  private final Zipf prices;
  private final Zipf documents;

  public Workload(Scenario scenario, int devices, RandomGenerator random) {
    data = scenario.data();
    firstRegion = random.nextInt(data.regions());
    regionsInUse = Math.min(data.regions(), (devices - 1) / data.devicesPerRegion() + 1);
    settledTasks = data.tasksPerRegion() - data.tasksPerRegion() / 5;
    tasks = new Zipf(settledTasks, scenario.skew());
    prices = new Zipf(data.prices(), scenario.skew());
    documents = new Zipf(data.documents(), scenario.skew());
  }

  public int regionOf(int device) {
    return (firstRegion + device / data.devicesPerRegion()) % data.regions();
  }

  /** A region that some device of this pod holds. */
  public int anyRegion(RandomGenerator random) {
    return (firstRegion + random.nextInt(regionsInUse)) % data.regions();
  }

  /** A task that never leaves this region. */
  public long task(int region, RandomGenerator random) {
    return Scenario.Data.taskId(region, tasks.draw(random));
  }

  /**
   * One of the fifth of the tasks that move between regions, or -1 if there are too few for that.
   */
  public long roamingTask(RandomGenerator random) {
    return settledTasks == data.tasksPerRegion()
        ? -1
        : Scenario.Data.taskId(
            anyRegion(random), random.nextInt(settledTasks, data.tasksPerRegion()));
  }

  /** The whole fleet favours the same prices. */
  public long price(RandomGenerator random) {
    return prices.draw(random);
  }

  /** Each region favours documents of its own, so a device has habits to learn. */
  public long document(int region, RandomGenerator random) {
    return (documents.draw(random) + (long) region * data.documents() / data.regions())
        % data.documents();
  }
}

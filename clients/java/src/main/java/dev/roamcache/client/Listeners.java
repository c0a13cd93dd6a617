package dev.roamcache.client;

import dev.roamcache.core.device.Events;
import dev.roamcache.core.host.Host;
import dev.roamcache.core.host.SerialTasks;
import dev.roamcache.core.offline.AbortedLog;
import dev.roamcache.core.replica.Changes;
import dev.roamcache.core.sync.Phase;
import dev.roamcache.protocol.error.Failure;
import dev.roamcache.protocol.offline.Outcome;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Passes the engine's events to the application, in order and off the engine's locks. */
final class Listeners implements Events {
  private final List<Listener> listeners;
  private final SerialTasks tasks;

  Listeners(List<Listener> first, Host host) {
    listeners = new CopyOnWriteArrayList<>(first);
    tasks = new SerialTasks(host);
  }

  Subscription add(Listener listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  void endLiveQueries() {
    listeners.removeIf(LiveQuery.class::isInstance);
  }

  /** Runs a task in line with the listeners' calls. */
  void run(Runnable task) {
    tasks.execute(task);
  }

  @Override
  public boolean wanted() {
    return !listeners.isEmpty();
  }

  @Override
  public void changed(Changes changes) {
    if (wanted() && !changes.tables().isEmpty()) {
      List<TableChange> tables = changes.tables().stream().map(TableChange::new).toList();
      for (Listener listener : listeners) {
        if (!(listener instanceof LiveQuery query)) {
          tasks.execute(() -> listener.onChange(tables));
        } else if (query.isCalledFor(changes)) {
          tasks.execute(query::run);
        }
      }
    }
  }

  @Override
  public void entered(Phase phase) {
    State state = State.valueOf(phase.name());
    tell(listener -> listener.onState(state));
  }

  @Override
  public void committed(long tid, Outcome outcome) {
    tell(listener -> listener.onCommit(new Receipt(tid, List.of(), outcome)));
  }

  @Override
  public void aborted(AbortedLog.Entry entry) {
    tell(listener -> listener.onAbort(new AbortedTransaction(entry)));
  }

  @Override
  public void progress(long settled, long total) {
    tell(listener -> listener.onProgress(settled, total));
  }

  @Override
  public void loading(String table, long rows, boolean last) {
    for (Listener listener : listeners) {
      if (!(listener instanceof LiveQuery)) {
        tasks.execute(() -> listener.onLoad(table, rows, last));
      }
    }
  }

  @Override
  public void hoarded(long bytes, long total) {
    tell(listener -> listener.onHoard(bytes, total));
  }

  @Override
  public void problem(Failure failure) {
    tell(listener -> listener.onProblem(new RoamcacheException(failure)));
  }

  private void tell(Consumer<Listener> call) {
    for (Listener listener : listeners) {
      tasks.execute(() -> call.accept(listener));
    }
  }
}

package dev.roamcache.client.internal.sync;

import dev.roamcache.client.internal.cache.Held;
import dev.roamcache.client.internal.cache.Holdings;
import dev.roamcache.client.internal.cache.Need;
import dev.roamcache.client.internal.cache.Replica;
import dev.roamcache.client.internal.link.Api;
import dev.roamcache.client.internal.query.ParsedStatements;
import dev.roamcache.client.internal.query.Tables;
import dev.roamcache.client.internal.session.CacheManager;
import dev.roamcache.client.internal.session.Companion;
import dev.roamcache.client.internal.session.Events;
import dev.roamcache.client.internal.store.Store;
import dev.roamcache.model.error.ErrorCode;
import dev.roamcache.model.error.Failure;
import dev.roamcache.model.value.Input;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cache description: the SELECTs whose rows stay on the device. Live queries pin theirs in the
 * same way, while they last.
 */
public final class Description implements Companion {
  private static final String SPACE = "session";
  private static final String NAME = "description";
  private static final String SUBSET = "cache:";
  private static final String LIVE = "live:";

  /** A live query's hold on the cache. */
  public record Watch(String owner, Set<String> tables) {}

  private final Store store;
  private final Replica replica;
  private final Tables tables;
  private final Loader loader;
  private final CacheManager manager;
  private final Events events;

  /** SQL by the name under which it pins segments. */
  private final Map<String, String> wanted = Collections.synchronizedMap(new LinkedHashMap<>());

  private @Nullable Holdings settledFor;

  public Description(
      Store store,
      Replica replica,
      Tables tables,
      Loader loader,
      CacheManager manager,
      Events events) {
    this.store = store;
    this.replica = replica;
    this.tables = tables;
    this.loader = loader;
    this.manager = manager;
    this.events = events;
    for (String sql :
        Objects.requireNonNullElse(store.load(SPACE, NAME, String[].class), new String[0])) {
      wanted.put(SUBSET + sql, sql);
    }
  }

  public List<String> subsets() {
    synchronized (wanted) {
      return wanted.entrySet().stream()
          .filter(entry -> entry.getKey().startsWith(SUBSET))
          .map(Map.Entry::getValue)
          .toList();
    }
  }

  /** Adds a subset, and says whether it is loaded. */
  public boolean add(String sql) {
    return manager.withTurn(
        () -> {
          hold(SUBSET + sql, sql);
          save();
          return owned(SUBSET + sql).findAny().isPresent();
        });
  }

  public void remove(String sql) {
    manager.withTurn(
        () -> {
          if (wanted.remove(SUBSET + sql) == null) {
            throw ErrorCode.NOT_FOUND.because(
                "the cache description has no entry " + Input.quoted(sql));
          }
          save();
          loader.drop(owned(SUBSET + sql).toList());
          manager.quietly(loader::announce);
          return true;
        });
  }

  public Watch watch(String sql) {
    String owner = LIVE + UUID.randomUUID();
    return manager.withTurn(
        () ->
            new Watch(
                owner,
                hold(owner, sql).stream()
                    .map(need -> need.table().id())
                    .collect(Collectors.toSet())));
  }

  public void unwatch(Watch watch) {
    manager.withTurn(
        () -> {
          wanted.remove(watch.owner());
          releaseOrphans();
          return true;
        });
  }

  /** Loads what was described offline, or was lost to a change of schema or access. */
  @Override
  public void synced() {
    if (settledFor == replica.holdings()) {
      return;
    }
    releaseOrphans();
    new LinkedHashMap<>(wanted)
        .forEach(
            (owner, sql) -> {
              try {
                if (owned(owner).findAny().isEmpty()
                    || owned(owner).count() < needs(sql).stream().distinct().count()) {
                  load(owner, sql);
                }
              } catch (Failure e) {
                if (Api.isLinkFailure(e) || Repair.isCalledFor(e)) {
                  throw e;
                }
                events.problem(e.code().because("cannot cache " + sql + ": " + e.getMessage(), e));
              }
            });
    settledFor = replica.holdings();
  }

  private List<Need> hold(String owner, String sql) {
    List<Need> needs;
    try {
      needs = manager.online(() -> load(owner, sql));
    } catch (Failure e) {
      if (!Api.isLinkFailure(e) || e.code() == ErrorCode.UNAUTHORIZED) {
        throw e;
      }
      needs = needs(sql);
      settledFor = null;
    }
    wanted.put(owner, sql);
    return needs;
  }

  private List<Need> load(String owner, String sql) {
    List<Need> needs = tables.withCurrentCatalog(() -> needs(sql));
    if (owned(owner)
        .map(Held::segment)
        .collect(Collectors.toSet())
        .equals(needs.stream().map(Need::segment).collect(Collectors.toSet()))) {
      loader.catchUp();
    } else {
      loader.pin(owner, needs);
    }
    return needs;
  }

  private List<Need> needs(String sql) {
    return tables.bind(ParsedStatements.query(ParsedStatements.one(sql)), List.of()).needs();
  }

  /** What an ended live query held becomes an ordinary query result. */
  private void releaseOrphans() {
    List<Held> released =
        replica.held().stream()
            .map(each -> isOrphan(each.owner()) ? new Held(each.id(), each.segment(), null) : each)
            .distinct()
            .toList();
    if (!released.equals(replica.held())) {
      replica.change(replica.holdings().holding(released), replica.position(), rows -> {});
    }
  }

  private boolean isOrphan(@Nullable String owner) {
    return owner != null
        && (owner.startsWith(LIVE) || owner.startsWith(SUBSET))
        && !wanted.containsKey(owner);
  }

  private Stream<Held> owned(String owner) {
    return replica.held().stream().filter(each -> owner.equals(each.owner()));
  }

  private void save() {
    synchronized (store) {
      store.atomically(true, () -> store.save(SPACE, NAME, subsets()));
    }
  }
}

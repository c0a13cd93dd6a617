package dev.roamcache.systemtests.generated;

import dev.roamcache.client.Consistency;
import dev.roamcache.client.Options;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Receipt;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import java.util.Optional;
import java.util.stream.Stream;

/** A device with a new, empty store, whose answers come in the form of PostgreSQL's. */
final class Device implements AutoCloseable {
  private final Roamcache cache;
  private final String schema;

  Device(Options options, Mode mode, String schema) {
    this.schema = schema;
    cache =
        Roamcache.open(options)
            .with(mode.link() == Mode.Link.COLD_STRICT ? Consistency.STRICT : Consistency.WEAK);
  }

  void cacheEverythingAndDisconnect() {
    Library.TABLES.forEach(table -> cache.cache(named("SELECT * FROM " + table.name())));
    cache.disconnect();
  }

  void run(String sql) {
    cache.execute(named(sql));
  }

  Answer answer(Sql sql) {
    try {
      if (!sql.writes()) {
        return read(cache.query(named(sql.text()), sql.parameters().toArray()), 0);
      }
      Receipt receipt = cache.execute(named(sql.text()), sql.parameters().toArray());
      return receipt
          .returned()
          .map(rows -> read(rows, receipt.count()))
          .orElse(Answer.affected(receipt.count()));
    } catch (RoamcacheException e) {
      return Answer.failed(e.code() + ": " + e.getMessage());
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      return Answer.failed(e + " at " + Stream.of(e.getStackTrace()).limit(4).toList());
    }
  }

  /** Connects if need be and uploads every write. Gives the reason if one did not commit. */
  Optional<String> upload(boolean offline) {
    if (offline) {
      cache.connect();
    } else {
      cache.sync();
    }
    return cache.aborted().stream()
        .findFirst()
        .map(first -> "the master refused a write: " + first + " " + first.statements());
  }

  private static Answer read(QueryResult result, long count) {
    return result.complete()
        ? new Answer(result.columns(), result.columnTypes(), result.textRows(), count, "")
        : Answer.failed("the answer is marked incomplete");
  }

  private String named(String sql) {
    return sql.replace("lib.", schema + ".");
  }

  @Override
  public void close() {
    cache.close();
  }
}

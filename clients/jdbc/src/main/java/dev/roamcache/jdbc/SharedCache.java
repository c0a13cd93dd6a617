package dev.roamcache.jdbc;

import dev.roamcache.client.Options;
import dev.roamcache.client.Roamcache;
import dev.roamcache.client.RoamcacheException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one open cache behind all connections to a store. In memory, a store is a platform and a
 * token.
 */
final class SharedCache {
  private static final Map<Object, SharedCache> IN_USE = new HashMap<>();

  private final Object key;
  private final Settings settings;
  private final WriteGate gate = new WriteGate();

  /** Connections that are open, opening or closing. The class's lock guards it. */
  private int claims;

  /** Connections that are open. This object's lock guards it, so a slow store holds up no other. */
  private int holders;

  private @Nullable Roamcache cache;

  private SharedCache(Object key, Settings settings) {
    this.key = key;
    this.settings = settings;
  }

  /** Claims a store. {@link #hold} must follow. */
  static synchronized SharedCache of(Settings settings) throws SQLException {
    Path file = settings.file();
    SharedCache shared =
        IN_USE.computeIfAbsent(
            file == null ? List.of(settings.platform(), settings.token()) : file,
            key -> new SharedCache(key, settings));
    if (!shared.settings.platform().equals(settings.platform())) {
      throw Errors.of("08004", "the store " + file + " is open for another platform");
    }
    if (!shared.settings.token().equals(settings.token())) {
      throw Errors.of(
          "28000",
          "the store " + file + " is open with another token; close its connections first");
    }
    shared.claims++;
    return shared;
  }

  WriteGate gate() {
    return gate;
  }

  synchronized Roamcache hold() throws SQLException {
    try {
      if (cache == null) {
        Options options = Options.of(settings.platform(), settings.token());
        Path file = settings.file();
        cache = Roamcache.open(file == null ? options : options.file(file));
      }
      holders++;
      return cache;
    } catch (RoamcacheException e) {
      throw Errors.opening(e);
    } finally {
      if (cache == null) {
        unclaim(this);
      }
    }
  }

  synchronized void release() {
    try {
      if (--holders == 0) {
        Roamcache last = Objects.requireNonNull(cache);
        cache = null;
        last.close();
      }
    } finally {
      unclaim(this);
    }
  }

  private static synchronized void unclaim(SharedCache shared) {
    if (--shared.claims == 0) {
      IN_USE.remove(shared.key);
    }
  }
}

package dev.roamcache.masterdata.database;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** How to reach the user's database, and how much of it one call may take. */
@ConfigMapping(prefix = "roamcache.master")
public interface MasterSettings {
  String url();

  String user();

  Optional<String> password();

  /** The replication slot's name; without it, {@code roamcache_} and the database's oid. */
  Optional<String> slot();

  /** The time zone that writes run under, where the database's own cannot be found out. */
  Optional<String> timeZone();

  /** How long an outcome is kept, to answer a device that sends its transaction again. */
  @WithDefault("180d")
  Duration outcomeRetention();

  /** Run on every connection, so that a value has the same text wherever it is read. */
  String sessionSql();
}

package dev.roamcache.systemtests.subscriptions;

import dev.roamcache.systemtests.harness.Platform;

/** Looks at one table's entries in the parts of the queues, and makes parts older than they are. */
record StoredParts(Held held) {
  void awaitEntries(long count) {
    Platform.eventually().until(() -> state("SELECT count(*)" + own()) == count);
  }

  /** The part that has the table's first entry. */
  long oldest() {
    return state("SELECT part" + own() + " ORDER BY seq LIMIT 1");
  }

  /** Has later entries go to another part. */
  void close() {
    long open = state("SELECT part FROM progress");
    age("first_at", "number = " + open);
    Platform.eventually().until(() -> state("SELECT part FROM progress") != open);
  }

  /** Has the part with the table's first entry outlast the retention, and all before it. */
  void outlastOldest() {
    age("last_at", "last_seq <= (SELECT last_seq FROM part WHERE number = " + oldest() + ")");
  }

  private void age(String column, String parts) {
    state(
        "WITH aged AS (UPDATE part SET %s = now() - interval '1 year' WHERE %s RETURNING 1) SELECT count(*) FROM aged"
            .formatted(column, parts));
  }

  private String own() {
    return " FROM queue JOIN route ON key = number::bigint << 32, unnest(entries) seq"
        + " WHERE column_name = '' AND table_id = '"
        + held.table
        + "'";
  }

  private long state(String query) {
    return held.platform.state("client-index", query);
  }
}

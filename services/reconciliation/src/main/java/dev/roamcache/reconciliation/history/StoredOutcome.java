package dev.roamcache.reconciliation.history;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.UUID;

/** An outcome as administrators see it. The master's own record is what makes it final. */
@Entity
public class StoredOutcome {
  @Id long seq;
  String device;
  UUID id;
  String store;
  Instant heardAt;
  boolean committed;

  /** A {@link Verdict.Decision} as JSON. */
  String decision;

  protected StoredOutcome() {}
}

package dev.roamcache.masterdata.database;

/** The classes of advisory lock that this service takes. The numbers spell "ROA" and a digit. */
public enum Locks {
  CAPTURE(0x524f4131),
  CATALOG(0x524f4132),
  DEVICE(0x524f4133),
  TABLE(0x524f4134);

  private final int number;

  Locks(int number) {
    this.number = number;
  }

  /** Waits for the lock, and holds it to the end of the transaction. */
  public Sql exclusive(String name) {
    return call("pg_advisory_xact_lock", name);
  }

  public Sql shared(String name) {
    return call("pg_advisory_xact_lock_shared", name);
  }

  /** Tells whether the lock was free, and if so holds it until the connection ends. */
  public Sql tryForSession() {
    return call("pg_try_advisory_lock", "");
  }

  private Sql call(String function, String name) {
    return Sql.of("SELECT " + function + "(" + number + ", ?::integer)", name.hashCode());
  }
}

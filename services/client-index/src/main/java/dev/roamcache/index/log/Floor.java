package dev.roamcache.index.log;

import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.server.change.Change;
import org.jspecify.annotations.Nullable;

/**
 * The oldest position from which a queue is complete.
 *
 * @param cause why it is not complete from earlier, in words for a device
 */
public record Floor(LogPosition position, String cause) {
  public static final Floor NONE = new Floor(LogPosition.START, "nothing is missing");

  /** The floor that a change puts under its table's queues, or null if it leaves them valid. */
  public static @Nullable Floor after(Entry entry) {
    if (entry.change() instanceof Change.Redefined redefined) {
      return new Floor(
          entry.position(), redefinition(entry.table(), redefined.definition() != null));
    }
    return entry.change() instanceof Change.Rows rows && rows.revision() == 0
        ? reshaped(entry)
        : null;
  }

  /** The floor after rows whose shape is not the one that their table's segments were made for. */
  public static Floor reshaped(Entry entry) {
    return new Floor(
        entry.position(), "table " + entry.table() + " was written to after its columns changed");
  }

  public static String unreadable(String table) {
    return "table " + table + " had a value that could not be matched";
  }

  public static String lateStart(String table) {
    return "a queue of table " + table + " began after the store's position";
  }

  public static String redefinition(String table, boolean published) {
    return published
        ? "the columns or the access rule of table " + table + " changed"
        : "table " + table + " was dropped or is no longer published";
  }

  public Floor max(Floor other) {
    return position.reaches(other.position) ? this : other;
  }

  /** Throws unless the queue has every change after this address. */
  public void require(Address address) {
    if (!address.reaches(position)) {
      throw new RepairNeeded(cause);
    }
  }
}

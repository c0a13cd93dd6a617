package dev.roamcache.masterdata.sql;

import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;

/**
 * SQL that makes PostgreSQL compare and convert as a device does, whatever the session's settings.
 */
final class Conversions {
  private Conversions() {}

  /** Text to put before and after a value. */
  record Wrapping(String before, String after) {
    static final Wrapping NONE = new Wrapping("", "");

    String around(String value) {
      return before + value + after;
    }
  }

  /** Prepares a value for a conversion. A device's time zone is UTC; the session's may not be. */
  static Wrapping inUtc(Kind from, Kind to) {
    if (from == Kind.TIMESTAMPTZ && to.isText()) {
      return new Wrapping(
          "regexp_replace((", " AT TIME ZONE 'UTC')::text, ':[0-9:.]+', E'\\\\&+00')");
    }
    if (from == to || !from.hasDate() || !to.hasDate()) {
      return Wrapping.NONE;
    }
    if (from == Kind.TIMESTAMPTZ) {
      return new Wrapping("(", " AT TIME ZONE 'UTC')");
    }
    return to == Kind.TIMESTAMPTZ
        ? new Wrapping("(", "::timestamp AT TIME ZONE 'UTC')")
        : Wrapping.NONE;
  }

  /** Gives the text that a value of a text type compares as, with no operator of an extension. */
  static Wrapping folded(DataType type) {
    if (type.folding() == null) {
      return new Wrapping("", "::text");
    }
    return type.ignoresCase()
        ? new Wrapping("lower(", "::text COLLATE \"default\")")
        : new Wrapping("translate(", "::text, '.', chr(1))");
  }
}

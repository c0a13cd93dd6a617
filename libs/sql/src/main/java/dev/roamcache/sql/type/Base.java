package dev.roamcache.sql.type;

/** A type without its modifiers. Each says which Java class holds its values. */
public enum Base {
  /** {@code Boolean}. */
  BOOL("boolean", 'B'),
  /** {@code Long}, as are the next two. */
  INT2("smallint", 'N'),
  INT4("integer", 'N'),
  INT8("bigint", 'N'),
  /** {@code BigDecimal} with a scale of 0 or more; {@code Double} for NaN and the infinities. */
  NUMERIC("numeric", 'N'),
  /** {@code Double}, rounded to 32 bits. */
  FLOAT4("real", 'N'),
  /** {@code Double}. */
  FLOAT8("double precision", 'N'),
  /** {@code String}, with its padding. */
  BPCHAR("character", 'S'),
  /** {@code String}, as is the next. */
  VARCHAR("character varying", 'S'),
  TEXT("text", 'S'),
  /** {@code Long}: days since 2000, with the extremes for the infinities. */
  DATE("date", 'D'),
  /** {@code Long}: microseconds since 2000, with the extremes for the infinities. */
  TIMESTAMP("timestamp without time zone", 'D'),
  /** As {@link #TIMESTAMP}, in UTC. */
  TIMESTAMPTZ("timestamp with time zone", 'D'),
  /** {@code Long}: microseconds of the day. */
  TIME("time without time zone", 'D'),
  /** {@link Interval}. */
  INTERVAL("interval", 'T'),
  /** {@code String}, in PostgreSQL's output form, as are the next two. */
  UUID("uuid", 'U'),
  BYTEA("bytea", 'U'),
  JSON("json", 'U'),
  /** {@link Jsonb}. */
  JSONB("jsonb", 'U'),
  /** {@code String}: the label. */
  ENUM("enum", 'E'),
  /** {@link SqlArray}. */
  ARRAY("array", 'A'),
  /** A {@code List} of the fields' values. */
  RECORD("record", 'C'),
  /** {@code String}: the text of a type that can be stored and shown, and nothing else. */
  OTHER("a type that travels as text", 'U'),
  /** {@code String}: a bare string or NULL, until it meets something with a type. */
  UNKNOWN("unknown", 'X'),
  /** In a signature: any type, as it is. */
  ANY("any", 'P'),
  /** In a signature: the one type to which all such arguments convert. */
  COMMON("anycompatible", 'P');

  private final String sqlName;
  private final char category;

  Base(String sqlName, char category) {
    this.sqlName = sqlName;
    this.category = category;
  }

  public String sqlName() {
    return sqlName;
  }

  /** PostgreSQL's {@code typcategory}. */
  public char category() {
    return category;
  }

  /** Whether PostgreSQL would rather convert to this type than to another of its category. */
  public boolean isPreferred() {
    return this == FLOAT8
        || this == TEXT
        || this == TIMESTAMPTZ
        || this == BOOL
        || this == INTERVAL;
  }

  public boolean isInteger() {
    return this == INT2 || this == INT4 || this == INT8;
  }

  public boolean isFloat() {
    return this == FLOAT4 || this == FLOAT8;
  }

  public boolean isNumber() {
    return category == 'N';
  }

  public boolean isText() {
    return category == 'S';
  }

  public boolean hasDate() {
    return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
  }
}

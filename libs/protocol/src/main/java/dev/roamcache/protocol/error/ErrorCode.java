package dev.roamcache.protocol.error;

import java.util.Locale;

/** The one catalog of errors. A code's text is stable; its message is for people. */
public enum ErrorCode {
  /** Malformed input, an unknown column, or a value of the wrong type. */
  INVALID(400),
  /** Well-formed SQL that Roamcache does not run. */
  UNSUPPORTED(400),
  /** The token is missing, expired or not trusted. */
  UNAUTHORIZED(401),
  /** The token does not allow this. */
  FORBIDDEN(403),
  /** No such table, device, channel or transaction. */
  NOT_FOUND(404),
  /** The master's data changed under a transaction, or the thing to create exists. */
  CONFLICT(409),
  /** The master's constraints refuse a write. */
  CONSTRAINT(409),
  /** The table's columns or access rule are no longer those the request was made for. */
  SCHEMA_CHANGED(409),
  /** What was asked for has outlived its retention. */
  EXPIRED(410),
  /** A stated limit was passed. */
  LIMIT(413),
  /** Too many requests; try again after {@code Retry-After}. */
  RATE_LIMITED(429),
  /** A fault in Roamcache itself. */
  INTERNAL(500),
  /** A part of the platform is down; try again after {@code Retry-After}. */
  UNAVAILABLE(503),
  /** On a device: the call needs the platform, and the device is offline. */
  DISCONNECTED(503),
  /** On a device: the cache does not cover the query, and the device is offline. */
  NOT_CACHED(404),
  /** On a device: the local store is full, damaged or in use. */
  STORAGE(507),
  /** On a device: the application cancelled the statement. */
  CANCELLED(499);

  private final int status;

  ErrorCode(int status) {
    this.status = status;
  }

  /** The HTTP status of a problem with this code. */
  public int status() {
    return status;
  }

  /** The code as it travels, such as {@code not-cached}. */
  public String text() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The code with this text; one from a later release reads as {@link #INTERNAL}. */
  public static ErrorCode of(String text) {
    for (ErrorCode code : values()) {
      if (code.text().equals(text)) {
        return code;
      }
    }
    return INTERNAL;
  }

  /** A failure with this code. */
  public Failure because(String message) {
    return new Failure(this, message, null);
  }

  /** A failure with this code and an underlying cause. */
  public Failure because(String message, Throwable cause) {
    return new Failure(this, message, cause);
  }
}

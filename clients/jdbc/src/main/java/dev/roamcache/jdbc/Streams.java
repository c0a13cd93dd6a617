package dev.roamcache.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads a parameter that is given as a stream. */
final class Streams {
  private Streams() {}

  static byte @Nullable [] bytes(@Nullable InputStream in) throws SQLException {
    try {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  static byte @Nullable [] bytes(@Nullable InputStream in, long length) throws SQLException {
    if (in == null) {
      return null;
    }
    Errors.requireNotNegative(length, "the length");
    try {
      byte[] bytes = in.readNBytes(StatementSettings.narrow(length));
      if (bytes.length < length) {
        throw Errors.of(
            Errors.BAD_ARGUMENT,
            "the stream ended after " + bytes.length + " of " + length + " bytes");
      }
      return bytes;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  static @Nullable String text(@Nullable Reader in, long most) throws SQLException {
    if (in == null) {
      return null;
    }
    Errors.requireNotNegative(most, "the length");
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[4096];
    try {
      while (text.length() < most) {
        int read = in.read(buffer, 0, (int) Math.min(buffer.length, most - text.length()));
        if (read < 0) {
          break;
        }
        text.append(buffer, 0, read);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return text.toString();
  }

  private static SQLException unreadable(IOException e) {
    return Errors.of("58030", "the parameter's stream cannot be read: " + e.getMessage(), e);
  }
}

package dev.roamcache.client.internal.link;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Compresses and expands bodies. */
public final class Gzip {
  private static final int LARGEST_BODY = 256 << 20;

  private Gzip() {}

  public static byte[] compress(byte[] plain) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static byte[] expand(byte[] compressed) throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(compressed), 8192)) {
      byte[] plain = in.readNBytes(LARGEST_BODY);
      if (in.read() >= 0) {
        throw new IOException("a response expands past " + LARGEST_BODY + " bytes");
      }
      return plain;
    }
  }
}

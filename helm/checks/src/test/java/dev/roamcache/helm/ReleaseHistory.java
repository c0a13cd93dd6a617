package dev.roamcache.helm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The Secrets in which Helm records releases. It sends them as protobuf, and all else as JSON. */
final class ReleaseHistory {
  private static final String MAGIC = "k8s\0";

  private final Map<String, ByteString> secrets = new LinkedHashMap<>();

  static boolean concerns(String method, String path, byte[] body) {
    return path.contains("/secrets/sh.helm.")
        || (method.equals("GET") && path.endsWith("/secrets"))
        || new String(body, ISO_8859_1).startsWith(MAGIC);
  }

  /** Returns nothing for a Secret that does not exist. */
  byte[] answer(String method, String path, byte[] body) throws IOException {
    String name = path.substring(path.lastIndexOf('/') + 1);
    if (method.equals("POST") || method.equals("PUT")) {
      ByteString secret = field(ByteString.copyFrom(body).substring(MAGIC.length()), 2);
      secrets.put(field(field(secret, 1), 1).toStringUtf8(), secret);
      return body;
    }
    if (name.equals("secrets")) {
      return envelope(secondField(secrets.values()));
    }
    if (method.equals("DELETE")) {
      return secrets.remove(name) == null ? new byte[0] : envelope(ByteString.EMPTY);
    }
    return secrets.containsKey(name) ? envelope(secrets.get(name)) : new byte[0];
  }

  private static ByteString field(ByteString message, int number) throws IOException {
    return UnknownFieldSet.parseFrom(message).getField(number).getLengthDelimitedList().get(0);
  }

  /** Field 2 holds both a list's items and an envelope's content. */
  private static ByteString secondField(Collection<ByteString> values) {
    UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
    values.forEach(field::addLengthDelimited);
    return UnknownFieldSet.newBuilder().addField(2, field.build()).build().toByteString();
  }

  private static byte[] envelope(ByteString content) {
    return ByteString.copyFromUtf8(MAGIC).concat(secondField(List.of(content))).toByteArray();
  }
}

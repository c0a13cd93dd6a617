package dev.roamcache.core.store;

import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Kind;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes values as bytes that sort as PostgreSQL sorts the values. None is a prefix of another. */
final class KeyBytes {
  static final byte VALUE = 1;
  static final byte NULL = 2;

  /** In place of a column that a row does not hold. */
  static final byte ABSENT = 3;

  private byte[] bytes = new byte[32];
  private int length;

  static byte[] of(DataType type, Object value) {
    return new KeyBytes().value(type, value).toBytes();
  }

  int length() {
    return length;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  KeyBytes put(int next) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    bytes[length++] = (byte) next;
    return this;
  }

  KeyBytes put(byte[] more) {
    for (byte next : more) {
      put(next);
    }
    return this;
  }

  /** Adds a value of the class that the type has in a query. */
  KeyBytes value(DataType type, Object value) {
    put(VALUE);
    if (type.kind() == Kind.NUMERIC) {
      return decimal(value);
    }
    if (value instanceof Long number) {
      return whole(number);
    }
    if (value instanceof Double number) {
      long bits = Double.doubleToLongBits(number + 0.0);
      return whole(bits ^ ((bits >> 63) & Long.MAX_VALUE));
    }
    if (value instanceof Boolean truth) {
      return put(truth ? 1 : 0);
    }
    String text = (String) value;
    if (type.kind() == Kind.ENUM) {
      // A label that the device has yet to hear of comes last, as in a comparison.
      int place = type.labels().indexOf(text);
      return place < 0 ? whole(Long.MAX_VALUE).text(text) : whole(place);
    }
    return text(type.kind() == Kind.CHAR ? DataType.unpadded(text) : type.fold(text));
  }

  private KeyBytes text(String text) {
    return put(text.getBytes(StandardCharsets.UTF_8)).put(0);
  }

  /** The count of bytes first, so that longer numbers lie further from zero. */
  private KeyBytes whole(long number) {
    int count = (71 - Long.numberOfLeadingZeros(number < 0 ? ~number : number)) / 8;
    put(number < 0 ? 0x7f - count : 0x80 + count);
    for (int shift = 8 * (count - 1); shift >= 0; shift -= 8) {
      put((int) (number >> shift));
    }
    return this;
  }

  /** The sign, the exponent and the digits, of which a negative number inverts the last two. */
  private KeyBytes decimal(Object value) {
    if (!(value instanceof BigDecimal exact)) {
      double special = (Double) value;
      return put(Double.isNaN(special) ? 6 : special > 0 ? 5 : 1);
    }
    put(3 + exact.signum());
    if (exact.signum() != 0) {
      int start = length;
      BigDecimal bare = exact.abs().stripTrailingZeros();
      whole((long) bare.precision() - bare.scale()).text(bare.unscaledValue().toString());
      for (int i = start; exact.signum() < 0 && i < length; i++) {
        bytes[i] = (byte) ~bytes[i];
      }
    }
    return this;
  }
}

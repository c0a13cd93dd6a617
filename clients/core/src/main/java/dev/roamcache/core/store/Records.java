package dev.roamcache.core.store;

import dev.roamcache.protocol.value.Columns;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Form;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over stored rows that lie end to end, which decodes only the values that it is asked
 * for.
 *
 * <p>A record is its length, its shape, a count (1 for NULL, else the length plus 2) and UTF-8 for
 * each value, and a checksum. Numbers take seven bits a byte, and no byte of them is zero, which
 * older versions of SQLite would take for the end when they join records.
 */
public final class Records {
  /** The shape of a record whose one value names the document that has the real one. */
  static final int ELSEWHERE = 0;

  private static final int CHECK_BYTES = 4;
  private static final int MOST_DIGITS = 18;

  private final List<Columns> shapes;
  private final CRC32 crc = new CRC32();
  private byte[] bytes = Span.NO_BYTES;
  private int at;
  private int next;
  private int shape;
  private int[] starts = new int[8];

  /** -1 for NULL. */
  private int[] lengths = new int[8];

  Records(List<Columns> shapes) {
    this.shapes = shapes;
  }

  static byte[] encode(int shape, List<@Nullable String> values) {
    ByteArrayOutputStream body = new ByteArrayOutputStream(64);
    write(shape + 1, body);
    for (String value : values) {
      byte[] text = value == null ? Span.NO_BYTES : value.getBytes(StandardCharsets.UTF_8);
      write(value == null ? 1 : text.length + 2, body);
      body.write(text, 0, text.length);
    }
    ByteArrayOutputStream head = new ByteArrayOutputStream(5);
    write(body.size(), head);
    byte[] record = Arrays.copyOf(head.toByteArray(), head.size() + body.size() + CHECK_BYTES);
    System.arraycopy(body.toByteArray(), 0, record, head.size(), body.size());
    CRC32 crc = new CRC32();
    crc.update(record, 0, record.length - CHECK_BYTES);
    for (int i = 0; i < CHECK_BYTES; i++) {
      record[record.length - CHECK_BYTES + i] = (byte) (crc.getValue() >> 7 * i | 0x80);
    }
    return record;
  }

  private static void write(int number, ByteArrayOutputStream out) {
    int rest = number;
    for (; rest > 127; rest >>>= 7) {
      out.write(rest | 128);
    }
    out.write(rest);
  }

  Records over(byte[] records) {
    bytes = records;
    next = 0;
    return this;
  }

  /** Moves to the next record, if there is one. Fails if it is not what was written. */
  boolean next() {
    if (next == bytes.length) {
      return false;
    }
    int start = next;
    at = start;
    int length = number();
    if (length <= 0 || length > bytes.length - at - CHECK_BYTES) {
      throw Seal.damaged();
    }
    int end = at + length;
    crc.reset();
    crc.update(bytes, start, end - start);
    int sum = (int) crc.getValue();
    for (int i = 0; i < CHECK_BYTES; i++) {
      if (bytes[end + i] != (byte) (sum >> 7 * i | 0x80)) {
        throw Seal.damaged();
      }
    }
    next = end + CHECK_BYTES;
    shape = number() - 1;
    if (shape < 0 || shape >= shapes.size()) {
      throw Seal.damaged();
    }
    for (int i = 0; at < end; i++) {
      if (i == starts.length) {
        starts = Arrays.copyOf(starts, 2 * i);
        lengths = Arrays.copyOf(lengths, 2 * i);
      }
      lengths[i] = number() - 2;
      starts[i] = at;
      at += Math.max(0, lengths[i]);
    }
    return true;
  }

  private int number() {
    int number = 0;
    for (int shift = 0; shift < Integer.SIZE && at < bytes.length; shift += 7) {
      byte part = bytes[at++];
      number |= (part & 127) << shift;
      if (part >= 0) {
        return number;
      }
    }
    throw Seal.damaged();
  }

  boolean isElsewhere() {
    return shape == ELSEWHERE;
  }

  /** The same object for all the records of one shape. */
  public Columns columns() {
    return shapes.get(shape);
  }

  public @Nullable String text(int column) {
    return lengths[column] < 0
        ? null
        : new String(bytes, starts[column], lengths[column], StandardCharsets.UTF_8);
  }

  /** About what {@link Row#size} counts for a value. */
  public int size(int column) {
    return 1 + Math.max(0, lengths[column]);
  }

  /** A value as a query takes it. Most numbers are read without making a string first. */
  public @Nullable Object value(int column, Base base, Form form) {
    int length = lengths[column];
    if (length < 0) {
      return null;
    }
    if (length <= MOST_DIGITS && (base == Base.NUMERIC || base.isInteger())) {
      int start = starts[column];
      int end = start + length;
      boolean negative = bytes[start] == '-';
      long digits = 0;
      int scale = 0;
      int place = negative ? start + 1 : start;
      for (; place < end && bytes[place] <= '9'; place++) {
        if (bytes[place] == '.') {
          scale = end - place - 1;
        } else {
          digits = digits * 10 + bytes[place] - '0';
        }
      }
      if (place == end) {
        long signed = negative ? -digits : digits;
        return base == Base.NUMERIC ? BigDecimal.valueOf(signed, scale) : (Object) signed;
      }
    }
    return form.stored(new String(bytes, starts[column], length, StandardCharsets.UTF_8));
  }

  public Row row() {
    @Nullable String[] values = new String[columns().names().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = text(i);
    }
    return Row.of(columns(), Arrays.asList(values));
  }
}

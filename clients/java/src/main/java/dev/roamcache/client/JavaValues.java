package dev.roamcache.client;

import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Kind;
import dev.roamcache.protocol.value.Numbers;
import dev.roamcache.protocol.value.Output;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.value.Times;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns stored text into the Java values that {@link QueryResult} documents. */
final class JavaValues {
  private static final LocalDateTime ORIGIN = LocalDateTime.of(2000, 1, 1, 0, 0);

  private JavaValues() {}

  static Map<String, @Nullable Object> of(Table table, Row row) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (Column column : table.columns()) {
      if (row.has(column.name())) {
        values.put(column.name(), of(column.type().kind(), row.get(column.name())));
      }
    }
    return values;
  }

  static @Nullable Object of(Kind kind, @Nullable String text) {
    if (text == null) {
      return null;
    }
    return switch (kind) {
      case REAL, DOUBLE -> Double.valueOf(text);
      case NUMERIC -> Numbers.isFinite(text) ? new BigDecimal(text) : (Object) Double.valueOf(text);
      case UUID -> UUID.fromString(text);
      case BYTEA -> bytes(text);
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> time(kind, Times.parse(kind, text));
      default -> Output.json(kind, text);
    };
  }

  /** The same for a value of a query. */
  static @Nullable Object of(Type type, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    return switch (type.base()) {
      case BOOL, INT2, INT4, INT8, NUMERIC, FLOAT8, TEXT, VARCHAR, BPCHAR -> value;
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> time(type.kind(), (Long) value);
      default -> of(type.kind(), Form.of(type).format(value));
    };
  }

  private static Object time(Kind kind, long value) {
    if (value == Long.MAX_VALUE) {
      return kind == Kind.DATE
          ? LocalDate.MAX
          : kind == Kind.TIMESTAMP ? LocalDateTime.MAX : Instant.MAX;
    }
    if (value == Long.MIN_VALUE) {
      return kind == Kind.DATE
          ? LocalDate.MIN
          : kind == Kind.TIMESTAMP ? LocalDateTime.MIN : Instant.MIN;
    }
    if (kind == Kind.DATE) {
      return ORIGIN.toLocalDate().plusDays(value);
    }
    if (kind == Kind.TIME) {
      return LocalTime.ofNanoOfDay(Math.min(value * 1000, LocalTime.MAX.toNanoOfDay()));
    }
    LocalDateTime time = ORIGIN.plusSeconds(value / 1_000_000).plusNanos(value % 1_000_000 * 1000);
    return kind == Kind.TIMESTAMP ? time : time.toInstant(ZoneOffset.UTC);
  }

  private static byte[] bytes(String hex) {
    byte[] bytes = new byte[hex.length() / 2 - 1];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] =
          (byte)
              (Character.digit(hex.charAt(2 * i + 2), 16) << 4
                  | Character.digit(hex.charAt(2 * i + 3), 16));
    }
    return bytes;
  }
}

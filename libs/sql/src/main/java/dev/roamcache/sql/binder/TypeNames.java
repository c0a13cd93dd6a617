package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.parser.TypeName;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.Locale;

/** Finds the type that a cast names. */
final class TypeNames {
  private static final int MOST_DIGITS = 1000;
  private static final int LONGEST_TEXT = 10_485_760;
  private static final int MICRO_DIGITS = 6;

  private TypeNames() {}

  static Type resolve(TypeName name, Schema schema) {
    Type type = Type.builtIn(name.name());
    type = type == null ? schema.enumeration(name.name()) : type;
    if (type == null) {
      throw ErrorCode.UNSUPPORTED.because(
          "the type "
              + name.name().toUpperCase(Locale.ROOT)
              + " is not supported here; write the value as a plain string");
    }
    type = name.modifiers().isEmpty() ? type : modified(type, name.modifiers());
    return name.array() ? type.array() : type;
  }

  private static Type modified(Type type, List<Integer> modifiers) {
    int size = modifiers.get(0);
    int scale = modifiers.size() > 1 ? modifiers.get(1) : 0;
    boolean one = modifiers.size() == 1;
    boolean fits =
        switch (type.base()) {
          case NUMERIC ->
              modifiers.size() <= 2
                  && size >= 1
                  && size <= MOST_DIGITS
                  && Math.abs(scale) <= MOST_DIGITS;
          case VARCHAR, BPCHAR -> one && size >= 1 && size <= LONGEST_TEXT;
          case TIME, TIMESTAMP, TIMESTAMPTZ -> one && size >= 0;
          case INTERVAL ->
              throw ErrorCode.UNSUPPORTED.because("an interval's precision is not supported");
          default -> false;
        };
    if (!fits) {
      throw ErrorCode.INVALID.because(
          "the type " + type + " cannot have the modifiers " + modifiers);
    }
    return type.sized(
        type.base().category() == 'D' ? Math.min(size, MICRO_DIGITS) + 1 : size, scale);
  }
}

package dev.roamcache.sql.parser;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.error.Failure;
import java.util.function.Supplier;

/** Says where in the SQL something went wrong. */
public final class Place {
  private static final String MARK = " (character ";

  private Place() {}

  public static Failure unsupported(String what, int at) {
    return ErrorCode.UNSUPPORTED.because(what + " is not supported" + of(at));
  }

  public static Failure invalid(String why, int at) {
    return ErrorCode.INVALID.because(why + of(at));
  }

  /** Does work on the part of the SQL that starts at an offset, which a refusal then names. */
  public static <T> T naming(int at, Supplier<T> work) {
    try {
      return work.get();
    } catch (Failure e) {
      throw added(e, at);
    }
  }

  public static Failure added(Failure failure, int at) {
    boolean lacks = failure.code() == ErrorCode.UNSUPPORTED && !failure.getMessage().contains(MARK);
    return lacks ? failure.code().because(failure.getMessage() + of(at), failure) : failure;
  }

  static String of(int at) {
    return MARK + (at + 1) + ")";
  }
}

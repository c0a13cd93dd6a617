package dev.roamcache.sql.parser;

import dev.roamcache.protocol.error.ErrorCode;
import java.util.function.Supplier;

/** The last guard against deep statements, for a thread whose stack is too small for the limits. */
public final class Depth {
  private Depth() {}

  public static <T> T guarding(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      throw ErrorCode.LIMIT.because("the statement nests too deeply for this thread's stack");
    }
  }
}

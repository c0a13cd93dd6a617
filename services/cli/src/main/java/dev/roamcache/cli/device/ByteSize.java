package dev.roamcache.cli.device;

import dev.roamcache.model.error.ErrorCode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads sizes such as {@code 64k} and {@code 10m}. */
public final class ByteSize {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(?:([kmg])i?)?b?");

  private ByteSize() {}

  public static long parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) { throw ErrorCode.INVALID.because("'" + text + "' is not a size; write one as 500, 64k or 10m"); }
    int power = size.group(2) == null ? 0 : "kmg".indexOf(size.group(2)) + 1;
    return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * power)));
  }
}

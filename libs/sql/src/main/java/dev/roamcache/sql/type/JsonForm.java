package dev.roamcache.sql.type;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Input;
import dev.roamcache.protocol.value.Kind;

/** Type json, which checks a text and keeps it as it was written. */
final class JsonForm implements Form {
  @Override
  public Object parse(String text) {
    JsonParser.check(Input.read(DataType.of(Kind.TEXT), text));
    return text;
  }

  @Override
  public Object stored(String text) {
    return text;
  }

  @Override
  public String format(Object value) {
    return (String) value;
  }

  @Override
  public int compare(Object a, Object b) {
    throw ErrorCode.INVALID.because("could not identify a comparison function for type json");
  }
}

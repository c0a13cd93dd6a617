package dev.roamcache.sql.type;

/** How the values of one type are read, printed and compared. NULL never reaches it. */
public interface Form {
  /** Reads what a person wrote, as PostgreSQL's input function does, with no modifier applied. */
  Object parse(String text);

  /** Reads what PostgreSQL printed, which needs no check. */
  default Object stored(String text) {
    return parse(text);
  }

  /** What PostgreSQL prints. */
  String format(Object value);

  int compare(Object a, Object b);

  /** Something that equals, and hashes like, the key of each value that compares as equal. */
  default Object key(Object value) {
    return value;
  }

  static Form of(Type type) {
    return switch (type.base()) {
      case INTERVAL -> new IntervalForm();
      case JSON -> new JsonForm();
      case JSONB -> new JsonbForm();
      case ARRAY -> new ArrayForm(type.element());
      case RECORD -> new RecordForm(type.parts());
      default -> ScalarForms.of(type);
    };
  }
}

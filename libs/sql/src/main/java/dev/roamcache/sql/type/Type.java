package dev.roamcache.sql.type;

import dev.roamcache.protocol.value.DataType;
import dev.roamcache.protocol.value.Folding;
import dev.roamcache.protocol.value.Kind;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The type of a value in a query.
 *
 * @param size as {@link DataType#size()}
 * @param name the name in PostgreSQL's catalog of an enum or of another type, if it is known
 * @param names an enum's labels, or a record's field names
 * @param parts an array's element type, or a record's field types
 * @param collation what a COLLATE clause said of a text, or of one that it was made from
 */
public record Type(
    Base base,
    int size,
    int scale,
    String name,
    List<String> names,
    List<Type> parts,
    @Nullable Folding folding,
    @Nullable Collation collation) {
  private static final List<Type> PLAIN =
      Stream.of(Base.values())
          .map(base -> new Type(base, 0, 0, "", List.of(), List.of(), null, null))
          .toList();

  public static final Type BOOL = of(Base.BOOL);
  public static final Type INT4 = of(Base.INT4);
  public static final Type INT8 = of(Base.INT8);
  public static final Type NUMERIC = of(Base.NUMERIC);
  public static final Type FLOAT8 = of(Base.FLOAT8);
  public static final Type TEXT = of(Base.TEXT);
  public static final Type INTERVAL = of(Base.INTERVAL);
  public static final Type UNKNOWN = of(Base.UNKNOWN);

  public static Type of(Base base) {
    return PLAIN.get(base.ordinal());
  }

  /** The built-in type with this name in PostgreSQL's catalog, or null. */
  public static @Nullable Type builtIn(String name) {
    for (Base base : Base.values()) {
      if (base.compareTo(Base.ENUM) < 0 && base.name().equalsIgnoreCase(name)) {
        return of(base);
      }
    }
    return null;
  }

  public static Type record(List<String> names, List<Type> fields) {
    return new Type(Base.RECORD, 0, 0, "", names, fields, null, null);
  }

  public static Type enumeration(String name, List<String> labels) {
    return new Type(Base.ENUM, 0, 0, name, labels, List.of(), null, null);
  }

  /** The type of a column as the wire describes it, which does not tell json from jsonb. */
  public static Type of(DataType type) {
    Base base =
        switch (type.kind()) {
          case SMALLINT -> Base.INT2;
          case INTEGER -> Base.INT4;
          case BIGINT -> Base.INT8;
          case REAL -> Base.FLOAT4;
          case DOUBLE -> Base.FLOAT8;
          case CHAR -> Base.BPCHAR;
          case BOOLEAN -> Base.BOOL;
          case JSON -> Base.OTHER;
          default -> Base.valueOf(type.kind().name());
        };
    int size = base == Base.OTHER ? 0 : type.size();
    return new Type(base, size, type.scale(), "", type.labels(), List.of(), type.folding(), null);
  }

  /** How the wire describes this type. */
  public DataType dataType() {
    return new DataType(kind(), size, scale, base == Base.ENUM ? names : List.of(), folding);
  }

  public Kind kind() {
    return switch (base) {
      case BOOL -> Kind.BOOLEAN;
      case INT2 -> Kind.SMALLINT;
      case INT4 -> Kind.INTEGER;
      case INT8 -> Kind.BIGINT;
      case NUMERIC -> Kind.NUMERIC;
      case FLOAT4 -> Kind.REAL;
      case FLOAT8 -> Kind.DOUBLE;
      case BPCHAR -> Kind.CHAR;
      case VARCHAR, TEXT, UNKNOWN -> Kind.TEXT;
      case DATE -> Kind.DATE;
      case TIMESTAMP -> Kind.TIMESTAMP;
      case TIMESTAMPTZ -> Kind.TIMESTAMPTZ;
      case TIME -> Kind.TIME;
      case UUID -> Kind.UUID;
      case BYTEA -> Kind.BYTEA;
      case JSON, JSONB -> Kind.JSON;
      case ENUM -> Kind.ENUM;
      case INTERVAL, ARRAY, RECORD, OTHER, ANY, COMMON -> Kind.OTHER;
    };
  }

  /** The type of arrays of this. As in PostgreSQL, more dimensions make no other type. */
  public Type array() {
    return base == Base.ARRAY
        ? this
        : new Type(Base.ARRAY, 0, 0, "", List.of(), List.of(this), null, null);
  }

  public Type element() {
    return parts.get(0);
  }

  public boolean is(Base other) {
    return base == other;
  }

  public Type sized(int newSize, int newScale) {
    return new Type(base, newSize, newScale, name, names, parts, folding, collation);
  }

  public Type named(String newName) {
    return new Type(base, size, scale, newName, names, parts, folding, collation);
  }

  public Type collated(@Nullable Collation order) {
    return new Type(base, size, scale, name, names, parts, folding, order);
  }

  /** This type without a length, a precision or a collation. */
  public Type plain() {
    if (base == Base.ARRAY) {
      return element().plain().array();
    }
    return size == 0 && collation == null ? this : sized(0, 0).collated(null);
  }

  /** Whether the two are one type, modifiers aside. */
  public boolean isLike(Type other) {
    if (base != other.base || folding != other.folding || parts.size() != other.parts.size()) {
      return false;
    }
    for (int i = 0; i < parts.size(); i++) {
      if (!parts.get(i).isLike(other.parts.get(i))) {
        return false;
      }
    }
    return base != Base.ENUM || names.equals(other.names);
  }

  /** Whether values can be compared, and so sorted and grouped on. */
  public boolean isOrdered() {
    return base != Base.JSON && base != Base.OTHER && parts.stream().allMatch(Type::isOrdered);
  }

  /** The name in PostgreSQL's catalog, such as {@code int4} or {@code _text}. */
  public String catalogName() {
    if (base == Base.ARRAY) {
      return "_" + element().catalogName();
    }
    return name.isEmpty() ? base.name().toLowerCase(Locale.ROOT) : name;
  }

  /** The name for messages. */
  @Override
  public String toString() {
    return base == Base.ARRAY ? element() + "[]" : name.isEmpty() ? base.sqlName() : name;
  }
}

package dev.roamcache.sql.tree;

import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Collation;
import dev.roamcache.sql.type.Form;
import dev.roamcache.sql.type.Jsonb;
import dev.roamcache.sql.type.SqlArray;
import dev.roamcache.sql.type.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A typed expression. */
public sealed interface Expr {
  Constant TRUE = new Constant(Type.BOOL, true);

  /** Stands in a row of an INSERT for the value that is left to its column. */
  Object DEFAULT = new Object();

  Type type();

  record Constant(Type type, @Nullable Object value) implements Expr {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Constant that
          && type.equals(that.type)
          && Objects.equals(spelling(), that.spelling());
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(spelling());
    }

    private @Nullable Object spelling() {
      return value instanceof Jsonb || value instanceof SqlArray
          ? Form.of(type).format(value)
          : value;
    }
  }

  /** One of the values that come with each run. */
  record Parameter(int index, Type type) implements Expr {}

  /** A column of some {@link Rel}. A statement numbers all its slots together. */
  record Slot(int id, Type type) implements Expr {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Slot slot && id == slot.id;
    }

    @Override
    public int hashCode() {
      return id;
    }
  }

  record Apply(Action action, List<Expr> arguments, Type type) implements Expr {
    public Expr argument(int index) {
      return arguments.get(index);
    }
  }

  /**
   * What a subquery's rows come to.
   *
   * @param value worked out for each row: the answer, an element of it, or the test of ANY
   */
  record Subquery(Kind kind, Rel rows, Expr value, Type type) implements Expr {
    public enum Kind {
      VALUE,
      EXISTS,
      ANY,
      ARRAY
    }
  }

  static Expr test(Action action, Expr... arguments) {
    return new Apply(action, List.of(arguments), Type.BOOL);
  }

  /** AND or OR of one or more conditions. */
  static Expr joined(Action.Basic action, List<Expr> conditions) {
    return conditions.size() == 1 ? conditions.get(0) : new Apply(action, conditions, Type.BOOL);
  }

  /** The conditions that must all hold for this one to. */
  default List<Expr> conjuncts() {
    if (this instanceof Apply apply && apply.action() == Action.Basic.AND) {
      return apply.arguments().stream().flatMap(part -> part.conjuncts().stream()).toList();
    }
    return equals(TRUE) ? List.of() : List.of(this);
  }

  /** This expression without the casts around it that leave its values and their order alone. */
  default Expr bare() {
    if (this instanceof Apply apply && apply.action() instanceof Action.Cast) {
      Type from = apply.argument(0).type();
      Collation collation = type().collation();
      if (Coercions.keepsValues(from, type())
          && from.folding() == type().folding()
          && from.is(Base.BPCHAR) == type().is(Base.BPCHAR)
          && (collation == null || collation.name().equals("C"))) {
        return apply.argument(0).bare();
      }
    }
    return this;
  }

  /**
   * This expression with parts replaced, from the top down, but for the rows of its subqueries.
   *
   * @param change gives a part's replacement, or null to go on inside it
   */
  default Expr replace(Function<Expr, @Nullable Expr> change) {
    Expr replaced = change.apply(this);
    if (replaced != null) {
      return replaced;
    }
    if (this instanceof Subquery subquery) {
      return new Subquery(
          subquery.kind(), subquery.rows(), subquery.value().replace(change), type());
    }
    return this instanceof Apply apply
        ? new Apply(
            apply.action(),
            apply.arguments().stream().map(each -> each.replace(change)).toList(),
            type())
        : this;
  }
}

package dev.roamcache.sql.binder;

import dev.roamcache.sql.parser.Term;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Names the columns of an answer that have no alias, as PostgreSQL does. */
final class OutputNames {
  private static final String NONE = "?column?";

  private OutputNames() {}

  static String of(Term term, Scope scope) {
    String name = own(term, scope);
    if (name != null) {
      return name;
    }
    if (term instanceof Term.Cast cast) {
      return cast.type().name();
    }
    if (term instanceof Term.Collate collate) {
      return of(collate.term(), scope);
    }
    if (term instanceof Term.Construct construct) {
      return switch (construct.kind()) {
        case CASE, SWITCH -> "case";
        case ELEMENT, SLICE -> of(construct.parts().get(0), scope);
        default -> NONE;
      };
    }
    return NONE;
  }

  /** The name of a column or a function, which shows through a cast and through ELSE. */
  private static @Nullable String own(Term term, Scope scope) {
    if (term instanceof Term.Reference reference) {
      return scope.column(reference).name();
    }
    if (term instanceof Term.Call call) {
      return call.name();
    }
    if (term instanceof Term.Titled titled) {
      return titled.title();
    }
    if (term instanceof Term.Field field) {
      return field.field().folded();
    }
    if (term instanceof Term.Cast cast) {
      return own(cast.term(), scope);
    }
    if (term instanceof Term.Collate collate) {
      return own(collate.term(), scope);
    }
    if (term instanceof Term.Subquery subquery) {
      return subquery.kind() == Term.Subquery.Kind.VALUE
          ? scope.subqueryNames.get(subquery.spelling())
          : subquery.kind().name().toLowerCase(Locale.ROOT);
    }
    if (!(term instanceof Term.Construct construct)) {
      return null;
    }
    return switch (construct.kind()) {
      case CASE, SWITCH -> own(construct.parts().get(construct.parts().size() - 1), scope);
      case ELEMENT, SLICE -> own(construct.parts().get(0), scope);
      case ROW, ARRAY -> construct.kind().name().toLowerCase(Locale.ROOT);
      default -> null;
    };
  }
}

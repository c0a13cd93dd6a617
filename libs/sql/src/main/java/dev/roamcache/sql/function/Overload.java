package dev.roamcache.sql.function;

import dev.roamcache.sql.type.Base;
import dev.roamcache.sql.type.Coercions;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The signature that a call means, with the types to which its arguments convert.
 *
 * <p>The choice follows the chapter "Type Conversion" of PostgreSQL's manual.
 */
public record Overload(Signature signature, List<Type> parameters, Type result) {
  /** PostgreSQL has these for types that a device lacks too, so a bare string does not choose. */
  private static final Set<String> WITH_RIVALS = Set.of("age", "trunc");

  /** Those that the arguments fit best: none, the one that is meant, or several that tie. */
  public static List<Overload> best(List<Signature> signatures, List<Type> given) {
    List<Overload> fitting = new ArrayList<>();
    for (Signature signature : signatures) {
      Overload overload = fit(signature, given);
      if (overload != null) {
        fitting.add(overload);
      }
    }
    if (fitting.size() < 2
        || (given.equals(List.of(Type.UNKNOWN))
            && WITH_RIVALS.contains(signatures.get(0).name()))) {
      return fitting;
    }
    Type known = given.stream().filter(type -> !type.is(Base.UNKNOWN)).findFirst().orElse(null);
    boolean operator = !Character.isLetter(signatures.get(0).name().charAt(0));
    List<Type> assumed =
        given.stream().map(type -> type.is(Base.UNKNOWN) && known != null ? known : type).toList();
    for (Overload each : fitting) {
      if (each.count(operator ? assumed : given, Type::isLike) == given.size()) {
        return List.of(each);
      }
    }
    fitting = most(fitting, each -> each.count(given, Type::isLike));
    fitting = most(fitting, each -> each.count(given, Overload::isLikeOrPreferred));
    fitting = byUnknowns(fitting, given);
    if (fitting.size() > 1 && known != null && assumed.stream().allMatch(known::isLike)) {
      List<Overload> alike =
          fitting.stream().filter(each -> fit(each.signature, assumed) != null).toList();
      return alike.size() == 1 ? alike : fitting;
    }
    return fitting;
  }

  private static boolean isLikeOrPreferred(Type given, Type declared) {
    return given.isLike(declared)
        || (declared.base().isPreferred() && declared.base().category() == given.base().category());
  }

  /** A bare string goes to a text if it can, or else to the preferred type of the one category. */
  private static List<Overload> byUnknowns(List<Overload> candidates, List<Type> given) {
    List<Overload> left = candidates;
    for (int i = 0; i < given.size(); i++) {
      int at = i;
      if (!given.get(i).is(Base.UNKNOWN)) {
        continue;
      }
      Set<Character> categories = new HashSet<>();
      candidates.forEach(each -> categories.add(each.declared(at).base().category()));
      if (categories.size() > 1 && !categories.contains('S')) {
        return candidates;
      }
      left = most(left, each -> each.declared(at).base().isText() ? 1 : 0);
      left = most(left, each -> each.declared(at).base().isPreferred() ? 1 : 0);
    }
    return left;
  }

  private static List<Overload> most(List<Overload> candidates, ToIntFunction<Overload> score) {
    int top = candidates.stream().mapToInt(score).max().orElse(0);
    return candidates.stream().filter(each -> score.applyAsInt(each) == top).toList();
  }

  private Type declared(int index) {
    return signature.parameters().get(Math.min(index, signature.parameters().size() - 1));
  }

  private int count(List<Type> given, BiPredicate<Type, Type> test) {
    int count = 0;
    for (int i = 0; i < given.size(); i++) {
      count += test.test(given.get(i), declared(i)) ? 1 : 0;
    }
    return count;
  }

  private static @Nullable Overload fit(Signature signature, List<Type> given) {
    List<Type> declared = signature.parametersFor(given.size());
    if (declared == null) {
      return null;
    }
    List<Type> shared = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Type type = given.get(i);
      Type wanted = declared.get(i);
      if (wanted.is(Base.ANY) && type.is(Base.ARRAY) && signature.name().equals("||")) {
        return null;
      }
      if (wanted.is(Base.COMMON)) {
        shared.add(type);
      } else if (wanted.is(Base.ARRAY) && wanted.element().is(Base.COMMON) && type.is(Base.ARRAY)) {
        shared.add(type.element());
      } else if (!wanted.is(Base.ANY) && !Coercions.allows(type, wanted, Coercions.Use.IMPLICIT)) {
        return null;
      }
    }
    Type common = Coercions.common(shared);
    if (common == null
        || (common.is(Base.ARRAY) && declared.contains(Type.of(Base.COMMON).array()))) {
      return null;
    }
    Type actual = common.is(Base.UNKNOWN) ? Type.TEXT : common.plain();
    List<Type> parameters = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Type asItIs = given.get(i).is(Base.UNKNOWN) ? Type.TEXT : given.get(i);
      parameters.add(declared.get(i).is(Base.ANY) ? asItIs : filled(declared.get(i), actual));
    }
    return new Overload(signature, parameters, filled(signature.result(), actual));
  }

  private static Type filled(Type declared, Type common) {
    if (declared.is(Base.ARRAY)) {
      return filled(declared.element(), common).array();
    }
    return declared.is(Base.COMMON) ? common : declared;
  }
}

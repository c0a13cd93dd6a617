package dev.roamcache.systemtests.generated;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The aliases and parameters of the statement that is being drawn. A parameter stands in the text
 * as one private-use character, so fragments can be drawn in any order.
 */
final class Draft {
  private static final char FIRST_MARK = '\ue400';

  private record Parameter(Object value, String constant) {}

  private final List<Parameter> parameters = new ArrayList<>();
  private int aliases;

  String alias(String prefix) {
    return prefix + ++aliases;
  }

  String parameter(Object value, String constant) {
    parameters.add(new Parameter(value, constant));
    return String.valueOf((char) (FIRST_MARK + parameters.size() - 1));
  }

  /** For text that is repeated and must be seen to be the same, as two parameters never are. */
  String withoutParameters(String marked) {
    StringBuilder text = new StringBuilder();
    for (char each : marked.toCharArray()) {
      if (each >= FIRST_MARK) {
        text.append(parameters.get(each - FIRST_MARK).constant());
      } else {
        text.append(each);
      }
    }
    return text.toString();
  }

  /** Takes the marks out of a statement, and starts the next. */
  Sql finish(String marked, boolean ordered) {
    StringBuilder text = new StringBuilder();
    StringBuilder inlined = new StringBuilder();
    List<Object> values = new ArrayList<>();
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    for (char each : marked.toCharArray()) {
      Optional<Feature> feature = Feature.markedBy(each);
      if (feature.isPresent()) {
        features.add(feature.get());
      } else if (each >= FIRST_MARK) {
        Parameter parameter = parameters.get(each - FIRST_MARK);
        features.add(Feature.PARAMETER);
        values.add(parameter.value());
        text.append('?');
        inlined.append(parameter.constant());
      } else {
        text.append(each);
        inlined.append(each);
      }
    }
    parameters.clear();
    aliases = 0;
    return new Sql(text.toString(), values, inlined.toString(), features, ordered);
  }
}

package dev.roamcache.sql.run;

import dev.roamcache.sql.type.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Expressions by whose values rows are matched or grouped. */
public record Keys(List<Evaluator> values, List<Form> forms) {
  /** Equal for rows that are not distinct. */
  @Nullable Object of(Frame frame) {
    return values.size() == 1
        ? part(0, values.get(0).value(frame))
        : of(Evaluator.values(values, frame));
  }

  @Nullable Object of(@Nullable Object[] row) {
    if (forms.size() == 1) {
      return part(0, row[0]);
    }
    @Nullable Object[] parts = new Object[forms.size()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = part(i, row[i]);
    }
    return Arrays.asList(parts);
  }

  /** Equal for rows that are equal; null for one that equals no other. */
  @Nullable Object matching(Frame frame) {
    Object key = of(frame);
    return values.size() > 1 && ((List<?>) Objects.requireNonNull(key)).contains(null) ? null : key;
  }

  private @Nullable Object part(int index, @Nullable Object value) {
    return value == null ? null : forms.get(index).key(value);
  }
}

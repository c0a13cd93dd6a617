package dev.roamcache.sql.run;

import dev.roamcache.sql.tree.Order;
import dev.roamcache.sql.type.Form;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a sort, made ready to run. */
public record Ordering(List<Evaluator> values, List<Form> forms, List<Order> order) {
  @Nullable Object[] of(Frame frame) {
    return Evaluator.values(values, frame);
  }

  int size() {
    return order.size();
  }

  int compare(@Nullable Object[] a, @Nullable Object[] b) {
    return compare(a, b, order.size());
  }

  /** Compares by the first keys alone. */
  int compare(@Nullable Object[] a, @Nullable Object[] b, int keys) {
    for (int i = 0; i < keys; i++) {
      Object left = a[i];
      Object right = b[i];
      if ((left == null) != (right == null)) {
        return (left == null) == order.get(i).nullsFirst() ? -1 : 1;
      }
      int sign =
          left == null || right == null ? 0 : Integer.signum(forms.get(i).compare(left, right));
      if (sign != 0) {
        return order.get(i).descending() ? -sign : sign;
      }
    }
    return 0;
  }
}

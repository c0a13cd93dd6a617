package dev.roamcache.sql.binder;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Expr.Slot;
import dev.roamcache.sql.tree.Gathering;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import dev.roamcache.sql.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds the aggregation of a SELECT, and rewrites what stands above it to read its slots. */
final class Grouping {
  private final Block block;
  private final Rel input;
  private final BitSet inputs;
  private final List<Expr> keys;
  private final List<Slot> keySlots;
  private final List<List<Integer>> sets;
  private final Set<Slot> carried = new LinkedHashSet<>();

  Grouping(Binding binding, Block block, Rel input, List<List<Expr>> written) {
    this.block = block;
    this.input = input;
    inputs = Reads.outputs(input);
    keys = written.stream().flatMap(List::stream).distinct().toList();
    keySlots =
        keys.stream()
            .map(
                key ->
                    key instanceof Slot slot && inputs.get(slot.id())
                        ? slot
                        : binding.slot(key.type()))
            .toList();
    sets =
        written.stream().map(set -> set.stream().map(keys::indexOf).distinct().toList()).toList();
  }

  /** An expression as it reads a group. Fails if it reads a column that has no one value there. */
  Expr above(Expr expression) {
    Expr rewritten =
        expression.replace(
            part ->
                keys.contains(part) && !isLiteral(part, expression)
                    ? keySlots.get(keys.indexOf(part))
                    : null);
    BitSet loose = Reads.of(rewritten).slots();
    loose.and(inputs);
    keySlots.forEach(slot -> loose.clear(slot.id()));
    loose.stream().forEach(this::carry);
    return rewritten;
  }

  private static boolean isLiteral(Expr part, Expr whole) {
    return part instanceof Expr.Constant && part != whole;
  }

  /** A table's key determines its other columns. */
  private void carry(int id) {
    Rel.Scan scan = scanOf(input, id);
    int place = scan == null ? -1 : scan.slots().indexOf(new Slot(id, Type.UNKNOWN));
    if (scan == null
        || !scan.table().table().key().stream()
            .map(column -> keys.indexOf(scan.slots().get(scan.table().place(column))))
            .allMatch(key -> sets.stream().allMatch(set -> set.contains(key)))) {
      String what =
          scan == null
              ? "each column of a subquery or a function"
              : "column " + scan.table().table().columns().get(place).name();
      throw ErrorCode.INVALID.because(what + " must be in GROUP BY or inside an aggregate");
    }
    carried.add(scan.slots().get(place));
  }

  private static Rel.@Nullable Scan scanOf(Rel rel, int id) {
    if (rel instanceof Rel.Scan scan) {
      return Reads.outputs(scan).get(id) ? scan : null;
    }
    return rel instanceof Rel.Join || rel instanceof Rel.Filter
        ? rel.inputs().stream()
            .map(each -> scanOf(each, id))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : null;
  }

  /** Comes after everything above has been through {@link #above}. */
  Rel finish() {
    List<Rel.Grouping> groupings = new ArrayList<>();
    block.groupings.forEach(
        (arguments, slot) -> {
          if (!keys.containsAll(arguments) || arguments.size() >= Integer.SIZE) {
            throw ErrorCode.INVALID.because(
                "GROUPING takes up to 31 of the expressions of GROUP BY");
          }
          groupings.add(new Rel.Grouping(slot, arguments.stream().map(keys::indexOf).toList()));
        });
    List<Gathering> calls =
        block.aggregates.entrySet().stream()
            .map(each -> each.getKey().into(each.getValue()))
            .toList();
    return new Rel.Aggregate(input, keys, keySlots, sets, List.copyOf(carried), calls, groupings);
  }
}

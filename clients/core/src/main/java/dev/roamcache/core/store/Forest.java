package dev.roamcache.core.store;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.Table;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The trees of a store's tables. A table has trees from its first row until it is cleared. */
final class Forest {
  private static final String SPACE = "tree";

  /** The first byte of a key is never the one with which {@link Span#under} ends a range. */
  private static final int MOST_TREES = 0xff00;

  private final Storage storage;

  /** Each table's, with its key's first. */
  private final Map<String, List<Tree>> trees = new HashMap<>();

  private final BitSet numbers = new BitSet();

  Forest(Storage storage) {
    this.storage = storage;
    storage.readAll(SPACE).values().stream()
        .map(body -> Store.decode(body, TreeSavedCodec.JSON))
        .sorted(Comparator.comparing(saved -> !saved.name().isEmpty()))
        .forEach(this::remember);
  }

  Set<String> tables() {
    return Set.copyOf(trees.keySet());
  }

  List<Tree> of(String table) {
    return trees.getOrDefault(table, List.of());
  }

  Tree plant(Table table, Index index) {
    int number = numbers.nextClearBit(0);
    if (number == MOST_TREES) {
      throw ErrorCode.LIMIT.because(
          "the store has more than " + MOST_TREES + " tables and indexes");
    }
    Tree.Saved saved = describe(number, table, index);
    storage.write(SPACE, Store.ordered(number), TreeSavedCodec.JSON.bytes(saved));
    return remember(saved);
  }

  /** A tree for a table that has no rows. */
  static Tree bare(Table table) {
    return new Tree(describe(MOST_TREES, table, keyOf(table)), null);
  }

  static Index keyOf(Table table) {
    return new Index("", table.key());
  }

  static boolean serves(Tree tree, Table table, Index index) {
    return tree.saved().equals(describe(tree.saved().number(), table, index));
  }

  private static Tree.Saved describe(int number, Table table, Index index) {
    return new Tree.Saved(
        number,
        table.id(),
        index.name(),
        index.columns(),
        Tree.types(table, index.columns(), index.name().isEmpty()));
  }

  void fell(Tree tree) {
    Tree.Saved saved = tree.saved();
    storage.remove(tree.primary() != null, tree.whole());
    storage.write(SPACE, Store.ordered(saved.number()), null);
    numbers.clear(saved.number());
    List<Tree> rest = of(saved.table()).stream().filter(each -> each != tree).toList();
    trees.compute(saved.table(), (table, before) -> rest.isEmpty() ? null : rest);
  }

  private Tree remember(Tree.Saved saved) {
    List<Tree> others = of(saved.table());
    Tree tree = new Tree(saved, others.isEmpty() ? null : others.get(0));
    trees.put(saved.table(), Stream.concat(others.stream(), Stream.of(tree)).toList());
    numbers.set(saved.number());
    return tree;
  }
}

package dev.roamcache.systemtests.generated;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The parts of ORDER BY and LIMIT. */
final class Orders {
  private final Grammar grammar;

  Orders(Grammar grammar) {
    this.grammar = grammar;
  }

  String direction() {
    Dice dice = grammar.dice;
    return dice.pick("", "", " ASC", " DESC", " DESC")
        + dice.maybe(25, () -> Feature.NULLS_ORDER.in(dice.pick(" NULLS FIRST", " NULLS LAST")));
  }

  String key(Scope scope) {
    Column key = grammar.expressions.key(scope);
    return key.sql() + (key.type() == Type.TEXT ? collation() : "") + direction();
  }

  String each(List<String> keys) {
    return keys.stream().map(key -> key + direction()).collect(Collectors.joining(", "));
  }

  /** Sorts by every output, which leaves only rows that are alike in doubt. */
  String outputs(int count, boolean byName) {
    List<String> keys =
        IntStream.rangeClosed(1, count)
            .mapToObj(n -> (byName ? "c" : "") + n)
            .collect(Collectors.toList());
    Collections.rotate(keys, grammar.dice.between(0, count));
    return Feature.ORDER_BY.in(each(keys));
  }

  String limit() {
    Dice dice = grammar.dice;
    int count = dice.percent(2) ? 0 : dice.between(1, 10);
    return Feature.LIMIT.in(
        switch (dice.between(1, 8)) {
          case 1 -> " LIMIT " + grammar.draft.parameter(count, String.valueOf(count));
          case 2 -> " LIMIT " + count + " OFFSET " + dice.between(0, 3);
          case 3 ->
              dice.pick("", " OFFSET 1 ROW")
                  + " FETCH FIRST "
                  + count
                  + " ROWS "
                  + dice.pick("ONLY", "WITH TIES");
          case 4 -> dice.pick(" OFFSET 2", " LIMIT ALL", " LIMIT NULL");
          default -> " LIMIT " + count;
        });
  }

  private String collation() {
    return grammar.dice.pick(
        "",
        "",
        Feature.COLLATE_C.in(" COLLATE \"C\""),
        Feature.COLLATE_ICU.in(" COLLATE \"und-x-icu\""),
        Feature.COLLATE_ICU.in(" COLLATE \"en-US-x-icu\""));
  }
}

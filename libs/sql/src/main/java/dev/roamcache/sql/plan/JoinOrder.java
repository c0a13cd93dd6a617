package dev.roamcache.sql.plan;

import dev.roamcache.sql.run.Demand;
import dev.roamcache.sql.tree.Expr;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Rel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Orders the members of an inner join. From each start it takes the cheapest member next, and it
 * keeps the written order unless another is clearly better.
 */
final class JoinOrder {
  /** With more members, only the cheapest is tried as a start. */
  private static final int MOST_STARTS = 12;

  /** How many rows a limit is taken to want. */
  private static final int PAGE = 50;

  private static final int NEGLIGIBLE_COST = 100;

  /** A member, the conditions that can be tested once it has joined, and how often it runs. */
  record Stage(Rel member, List<Expr> conditions, double loops) {}

  private final List<Rel> members;
  private final List<Expr> conditions;
  private final @Nullable Demand demand;
  private final List<BitSet> outputs;

  /** For each member and for each condition, the members whose slots it reads. */
  private final List<BitSet> membersNeed;

  private final List<BitSet> conditionsNeed;
  private final Map<List<Object>, Estimate> estimates = new HashMap<>();

  JoinOrder(List<Rel> members, List<Expr> conditions, @Nullable Demand demand) {
    this.members = members;
    this.conditions = conditions;
    this.demand = demand;
    outputs = members.stream().map(Reads::outputs).toList();
    membersNeed = members.stream().map(member -> needs(Reads.of(member))).toList();
    conditionsNeed = conditions.stream().map(condition -> needs(Reads.of(condition))).toList();
  }

  private BitSet needs(Reads reads) {
    BitSet needs = new BitSet();
    IntStream.range(0, members.size()).filter(i -> reads.any(outputs.get(i))).forEach(needs::set);
    return needs;
  }

  List<Stage> best() {
    Trial written = new Trial();
    IntStream.range(0, members.size()).forEach(written::add);
    Trial best = greedy(new Trial());
    for (int start = 0; start < members.size() && members.size() <= MOST_STARTS; start++) {
      if (membersNeed.get(start).isEmpty()) {
        Trial trial = new Trial();
        trial.add(start);
        best = greedy(trial).cost() < best.cost() ? trial : best;
      }
    }
    return (written.cost() <= 2 * best.cost() + NEGLIGIBLE_COST ? written : best).stages;
  }

  private Trial greedy(Trial trial) {
    while (trial.stages.size() < members.size()) {
      trial.add(
          IntStream.range(0, members.size())
              .filter(
                  member ->
                      !trial.joined.get(member) && within(membersNeed.get(member), trial.joined))
              .boxed()
              .min(Comparator.comparingDouble(trial::price))
              .orElseThrow());
    }
    return trial;
  }

  private static boolean within(BitSet some, BitSet all) {
    return some.stream().allMatch(all::get);
  }

  /** An order, as far as it has got. */
  private final class Trial {
    final List<Stage> stages = new ArrayList<>();
    final BitSet joined = new BitSet();
    private double rows = 1;
    private double running;
    private double setUp;

    /** The conditions that a member would complete. A constant one narrows every table. */
    private List<Integer> completed(int member) {
      BitSet then = (BitSet) joined.clone();
      then.set(member);
      return IntStream.range(0, conditions.size())
          .filter(
              i ->
                  conditionsNeed.get(i).isEmpty()
                      ? stages.isEmpty() || Compiler.isClosed(conditions.get(i))
                      : conditionsNeed.get(i).get(member) && within(conditionsNeed.get(i), then))
          .boxed()
          .toList();
    }

    private Estimate estimate(int member) {
      List<Integer> completed = completed(member);
      return estimates.computeIfAbsent(
          List.of(member, completed),
          key ->
              Estimate.of(members.get(member), completed.stream().map(conditions::get).toList()));
    }

    /** The rows that a member adds are paid for again by the next. */
    double price(int member) {
      Estimate estimate = estimate(member);
      return estimate.setUp() + rows * (estimate.each() + 2 * estimate.rows());
    }

    void add(int member) {
      Estimate estimate = estimate(member);
      stages.add(
          new Stage(
              members.get(member), completed(member).stream().map(conditions::get).toList(), rows));
      boolean streams = stages.size() == 1 && estimate.setUp() > 0;
      setUp += streams ? 0 : estimate.setUp();
      running += streams ? estimate.setUp() : rows * estimate.each();
      rows = Math.max(1, rows * estimate.rows());
      joined.set(member);
    }

    double cost() {
      boolean stopsEarly =
          demand != null
              && (demand.order().isEmpty()
                  || Estimate.givesOrder(stages.get(0).member(), demand.order().get(0)));
      return setUp + (running + rows) * (stopsEarly ? Math.min(1, PAGE / rows) : 1);
    }
  }
}

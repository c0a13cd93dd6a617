package dev.roamcache.sql.run;

import dev.roamcache.sql.function.Context;
import dev.roamcache.sql.tree.Rel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Groups rows by hashing, for all the grouping sets in one pass. */
public final class AggregateStep extends Step {
  private static final int BYTES_PER_CALL = 72;

  private record Group(
      @Nullable Object[] keys, @Nullable Object[] carried, Gatherer.Group[] calls) {}

  private final Step input;
  private final Rel.Aggregate written;
  private final Keys keys;
  private final List<Gatherer> calls;
  private final Slots keySlots;
  private final Slots carried;

  public AggregateStep(
      Step input, Rel.Aggregate written, Keys keys, List<Gatherer> calls, Slots carried) {
    super(written.keys().isEmpty() ? "Aggregate" : "Group", input);
    this.input = input;
    this.written = written;
    this.keys = keys;
    this.calls = calls;
    this.carried = carried;
    keySlots = new Slots(written.keySlots());
  }

  @Override
  public boolean run(Frame frame, Reader reader) {
    try (Frame.Account account = frame.account()) {
      Gatherer.Feed[] feeds =
          calls.stream().map(call -> call.new Feed(account)).toArray(Gatherer.Feed[]::new);
      GroupingSet[] sets =
          written.sets().stream()
              .map(set -> new GroupingSet(set, feeds, frame, account))
              .toArray(GroupingSet[]::new);
      Group[] groups = new Group[sets.length];
      @Nullable Object[] none = {};
      input.run(
          frame,
          () -> {
            @Nullable Object[] values =
                written.keys().isEmpty() ? none : Evaluator.values(keys.values(), frame);
            for (int i = 0; i < sets.length; i++) {
              groups[i] = sets[i].group(values);
            }
            add(frame, feeds, groups);
            return true;
          });
      for (GroupingSet set : sets) {
        if (!set.give(reader)) {
          return false;
        }
      }
      return true;
    }
  }

  private static void add(Frame frame, Gatherer.Feed[] feeds, Group[] groups) {
    for (int call = 0; call < feeds.length; call++) {
      if (feeds[call].load(frame)) {
        for (Group group : groups) {
          group.calls()[call].add(frame);
        }
      }
    }
  }

  private final class GroupingSet {
    private final List<Integer> places;
    private final Gatherer.Feed[] feeds;
    private final Frame frame;
    private final Context account;
    private final Map<@Nullable Object, Group> groups = new LinkedHashMap<>();

    /** The one group of the empty set, which is there even if no row is. */
    private final @Nullable Group whole;

    GroupingSet(List<Integer> places, Gatherer.Feed[] feeds, Frame frame, Context account) {
      this.places = places;
      this.feeds = feeds;
      this.frame = frame;
      this.account = account;
      whole = places.isEmpty() ? start(null, new Object[written.keys().size()]) : null;
    }

    Group group(@Nullable Object[] all) {
      if (whole != null) {
        return whole;
      }
      @Nullable Object[] values = all;
      if (places.size() < all.length) {
        values = new Object[all.length];
        for (int place : places) {
          values[place] = all[place];
        }
      }
      Object key = keys.of(values);
      Group group = groups.get(key);
      return group == null ? start(key, values) : group;
    }

    private Group start(@Nullable Object key, @Nullable Object[] values) {
      Gatherer.Group[] started = new Gatherer.Group[feeds.length];
      Arrays.setAll(started, i -> feeds[i].start());
      Group group = new Group(values, carried.save(frame), started);
      account.hold(
          2 * Weights.ENTRY
              + Weights.of(values)
              + Weights.of(group.carried())
              + (long) BYTES_PER_CALL * feeds.length);
      groups.put(key, group);
      return group;
    }

    boolean give(Reader reader) {
      for (Rel.Grouping grouping : written.groupings()) {
        long bits = 0;
        for (int key : grouping.keys()) {
          bits = bits << 1 | (places.contains(key) ? 0 : 1);
        }
        frame.slots[grouping.slot().id()] = bits;
      }
      for (Group group : groups.values()) {
        keySlots.restore(frame, group.keys());
        carried.restore(frame, group.carried());
        for (int i = 0; i < calls.size(); i++) {
          frame.slots[calls.get(i).call().slot().id()] = group.calls()[i].result();
        }
        frame.work(1);
        if (!reader.take()) {
          return false;
        }
      }
      return true;
    }
  }
}

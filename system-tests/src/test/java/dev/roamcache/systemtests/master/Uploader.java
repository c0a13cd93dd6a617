package dev.roamcache.systemtests.master;

import dev.roamcache.protocol.offline.OfflineTransaction;
import dev.roamcache.protocol.offline.Outcome;
import dev.roamcache.protocol.offline.Policy;
import dev.roamcache.protocol.offline.Step;
import dev.roamcache.protocol.offline.TemporaryKey;
import dev.roamcache.protocol.offline.Upload;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.protocol.wire.LogPosition;
import dev.roamcache.protocol.write.Clash;
import dev.roamcache.protocol.write.Operation;
import dev.roamcache.sql.binder.Binder;
import dev.roamcache.sql.binder.Bound;
import dev.roamcache.sql.binder.Parameters;
import dev.roamcache.sql.parser.SqlParser;
import dev.roamcache.sql.parser.Syntax;
import dev.roamcache.sql.plan.Plan;
import dev.roamcache.sql.run.Allowance;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.run.Site;
import dev.roamcache.sql.tree.Relation;
import dev.roamcache.systemtests.harness.Platform;
import dev.roamcache.tools.connection.Rest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** Plays a device at the level of the protocol: it makes log entries, and uploads them. */
final class Uploader {
  private final String id = Platform.unique("device");
  private final Rest rest;
  private long tid;

  Uploader(Map<String, ?> claims) {
    rest = Platform.shared().as(Platform.shared().deviceToken(id, claims));
  }

  String id() {
    return id;
  }

  Entry begin(Policy policy) {
    return new Entry(policy, ++tid);
  }

  /** A transaction of one statement, under the default policy. */
  Entry entry(TestTable table, String sql, String... seen) {
    return begin(Policy.SEMANTIC).step(table, sql, seen);
  }

  List<Outcome> upload(Entry... entries) {
    List<Outcome> outcomes = new ArrayList<>();
    while (outcomes.size() < entries.length) {
      List<OfflineTransaction> left =
          Stream.of(entries).skip(outcomes.size()).map(Entry::build).toList();
      outcomes.addAll(
          rest.call("POST", "/v1/uploads", new Upload("store", left), Upload.Reply.class)
              .outcomes());
    }
    return outcomes;
  }

  List<Outcome> decided(UUID... ids) {
    Upload.Inquiry inquiry = new Upload.Inquiry(List.of(ids));
    return rest.call("POST", "/v1/position/outcomes", inquiry, Upload.Reply.class).outcomes();
  }

  /** For each transaction, {@code ok} or the code of its abort. */
  List<String> results(Entry... entries) {
    return upload(entries).stream().map(each -> each.committed() ? "ok" : each.code()).toList();
  }

  /** A transaction being put together. */
  static final class Entry {
    private final UUID id = UUID.randomUUID();
    private final Policy policy;
    private final long tid;
    private final List<String> statements = new ArrayList<>();
    private final List<Step> steps = new ArrayList<>();
    private final List<TemporaryKey> keys = new ArrayList<>();
    private final List<UUID> needs = new ArrayList<>();
    private final List<UUID> follows = new ArrayList<>();
    private LogPosition basis = new LogPosition(1, 100);

    private Entry(Policy policy, long tid) {
      this.policy = policy;
      this.tid = tid;
    }

    /** Adds a statement with the rows it saw, each written as {@code id=1, name=x}. */
    Entry step(TestTable table, String sql, String... seen) {
      Table shape = table.definition().table();
      Binder binder = new Binder(name -> shape, Parameters.NONE);
      Syntax syntax = SqlParser.statement(table.fill(sql)).syntax();
      statements.add(table.fill(sql));
      if (!(syntax instanceof Syntax.Write)) {
        Bound bound = Bound.of(syntax, name -> Relation.of(shape, null, 0), List.of());
        Plan plan = Plan.of(bound.statement(), bound.slots());
        Frame frame = plan.shape().frame(new Object[0], () -> 0, Allowance.EXPRESSIONS);
        Site site = plan.sites().get(0);
        return step(new Operation.Read(shape.id(), site.where().apply(frame), site.shown()), seen);
      }
      return step(binder.write((Syntax.Write) syntax), seen);
    }

    Entry step(Operation operation, String... seen) {
      steps.add(new Step(operation, Stream.of(seen).map(Entry::row).toList()));
      return this;
    }

    /** Adds an insert with ON CONFLICT DO NOTHING, of rows that are written as seen ones are. */
    Entry insertUnless(TestTable table, List<String> clash, String... rows) {
      return step(
          new Operation.Insert(
              table.name(),
              Stream.of(rows).map(Entry::row).toList(),
              clash == null ? null : new Clash(clash)));
    }

    Entry temporary(TestTable table, String column, String value) {
      keys.add(new TemporaryKey(table.name(), column, value));
      return this;
    }

    Entry needs(Entry earlier) {
      needs.add(earlier.id);
      return this;
    }

    Entry follows(Entry earlier) {
      follows.add(earlier.id);
      return this;
    }

    Entry basis(long lsn) {
      basis = new LogPosition(1, lsn);
      return this;
    }

    private OfflineTransaction build() {
      return new OfflineTransaction(
          id, tid, policy, basis, statements, steps, keys, needs, follows);
    }

    private static Row row(String text) {
      Map<String, String> values = new LinkedHashMap<>();
      for (String pair : text.split(", ")) {
        String[] sides = pair.split("=", 2);
        values.put(sides[0], sides[1].equals("null") ? null : sides[1]);
      }
      return Row.of(values);
    }
  }
}

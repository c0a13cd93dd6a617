package dev.roamcache.sql.plan;

import dev.roamcache.protocol.error.ErrorCode;
import dev.roamcache.protocol.schema.Column;
import dev.roamcache.protocol.schema.Table;
import dev.roamcache.protocol.value.Ordinal;
import dev.roamcache.protocol.value.Row;
import dev.roamcache.sql.run.Frame;
import dev.roamcache.sql.tree.Named;
import dev.roamcache.sql.tree.Reads;
import dev.roamcache.sql.tree.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides, row by row, whether INSERT ... ON CONFLICT inserts, updates or does nothing. */
final class Upsert {
  /** Stands for a row that the statement has itself written. */
  private static final Row OWN = Row.of(Map.of());

  private final WritePlan plan;
  private final Table table;
  private final Statement.Conflict conflict;
  private final Frame frame;

  /** For each set of columns that can conflict, the rows by their values there. */
  private final Map<List<String>, Map<List<Ordinal>, Row>> taken = new LinkedHashMap<>();

  Upsert(WritePlan plan, Statement.Insert insert, Statement.Conflict conflict, Frame frame) {
    this.plan = plan;
    this.conflict = conflict;
    this.frame = frame;
    table = plan.table();
    (conflict.named().isEmpty() ? insert.target().table().uniques() : List.of(conflict.named()))
        .forEach(columns -> taken.put(columns, new HashMap<>()));
    requireKnown();
  }

  /** A value that only the master can work out cannot be compared, or copied to another row. */
  private void requireKnown() {
    for (List<String> columns : taken.keySet()) {
      for (String name : columns) {
        Column column = table.column(name);
        if (!column.type().kind().isOrdered() || column.fill() == Column.Fill.COMPUTED) {
          throw ErrorCode.UNSUPPORTED.because(
              "ON CONFLICT on column " + name + " of " + table.id() + " is not supported");
        }
      }
    }
  }

  List<WritePlan.RowWrite> run(List<Row> proposed, WritePlan.Existing existing) {
    List<Row> whole = proposed.stream().map(this::withConstants).toList();
    taken.forEach(
        (columns, rows) ->
            existing
                .matching(
                    columns, whole.stream().filter(row -> values(columns, row) != null).toList())
                .forEach(row -> rows.put(values(columns, row), row)));
    List<WritePlan.RowWrite> writes = new ArrayList<>();
    for (int i = 0; i < proposed.size(); i++) {
      Row row = whole.get(i);
      Row met = met(row);
      WritePlan.RowWrite write =
          met == null
              ? plan.insertion(proposed.get(i), frame)
              : conflict.set().isEmpty() ? null : update(met, row);
      if (write != null) {
        writes.add(write);
        claim(row);
      }
    }
    return writes;
  }

  private WritePlan.@Nullable RowWrite update(Row met, Row row) {
    if (met == OWN) {
      throw ErrorCode.INVALID.because(
          "ON CONFLICT DO UPDATE cannot change a row twice, and two of the rows to insert conflict");
    }
    BitSet read =
        Reads.of(
                Stream.concat(
                        conflict.set().stream().map(Named::value), Stream.of(conflict.where()))
                    .toList())
            .slots();
    for (int i = 0; i < table.columns().size(); i++) {
      String name = table.columns().get(i).name();
      if (read.get(conflict.excluded().get(i).id()) && !row.has(name)) {
        throw ErrorCode.UNSUPPORTED.because(
            "excluded."
                + name
                + " is a default that only the master can work out; give the column a value");
      }
    }
    plan.load(row, conflict.excluded(), frame);
    return plan.update(met, frame);
  }

  private @Nullable Row met(Row row) {
    return taken.entrySet().stream()
        .filter(each -> values(each.getKey(), row) != null)
        .map(each -> each.getValue().get(values(each.getKey(), row)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private void claim(Row row) {
    taken.forEach((columns, rows) -> rows.put(values(columns, row), OWN));
  }

  private Row withConstants(Row row) {
    Map<String, @Nullable String> values = row.toMap();
    table.columns().stream()
        .filter(column -> !row.has(column.name()) && column.fill() == Column.Fill.CONSTANT)
        .forEach(column -> values.put(column.name(), column.constant()));
    return Row.of(values);
  }

  /** Null if one is NULL or is the master's to choose, so that the row meets no other. */
  private @Nullable List<Ordinal> values(List<String> columns, Row row) {
    List<Ordinal> values = new ArrayList<>();
    for (String column : columns) {
      String text = row.find(column);
      if (text == null) {
        return null;
      }
      values.add(table.column(column).type().ordinal(text));
    }
    return values;
  }
}

package dev.roamcache.cli.device;

import dev.roamcache.client.AbortedTransaction;
import dev.roamcache.client.Conflict;
import dev.roamcache.client.GeneratedKey;
import dev.roamcache.client.Integration;
import dev.roamcache.client.QueryResult;
import dev.roamcache.client.Receipt;
import dev.roamcache.client.State;
import dev.roamcache.client.Stats;
import dev.roamcache.tools.terminal.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts the library's results into the shell's answers. */
final class Replies {
  private Replies() {}

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  static Reply error(String code, String message) {
    return Reply.of(
        "Error (" + code + "): " + message, "error", Map.of("code", code, "message", message));
  }

  static Reply status(String status) {
    return Reply.of(status, "status", status);
  }

  static Reply of(QueryResult result) {
    List<List<@Nullable Object>> rows = result.jsonRows();
    TextTable table = new TextTable(result.columns());
    rows.forEach(table::addRow);
    String note =
        "("
            + rows.size()
            + (rows.size() == 1 ? " row" : " rows")
            + " from "
            + (result.source() == QueryResult.Source.MIXED
                ? "cache and server"
                : word(result.source()))
            + (result.complete() ? "" : ", possibly incomplete")
            + (result.tentative() ? ", with tentative writes" : "")
            + ")";
    Reply reply =
        Reply.of(
            table + note + (result.asOf().isPresent() ? " as of " + result.asOf().getAsLong() : ""),
            "columns",
            result.columns(),
            "rows",
            rows,
            "source",
            word(result.source()),
            "complete",
            result.complete(),
            "tentative",
            result.tentative());
    result.asOf().ifPresent(position -> reply.fields().put("asOf", position));
    return reply;
  }

  /** A write's answer, with the rows of its RETURNING. */
  static Reply of(Receipt receipt) {
    Reply reply = committed(receipt);
    return receipt.returned().map(rows -> withRows(reply, rows)).orElse(reply);
  }

  static Reply withRows(Reply status, QueryResult rows) {
    Reply table = of(rows);
    Map<String, Object> fields = new LinkedHashMap<>(status.fields());
    List.of("columns", "rows", "complete")
        .forEach(name -> fields.put(name, table.fields().get(name)));
    return new Reply(fields, table.text() + "\n" + status.text());
  }

  static Reply committed(Receipt receipt) {
    String status = receipt.committed() ? "committed" : "tentative";
    String keys =
        receipt.keys().stream()
            .map(key -> ", " + key.table() + "." + key.column() + " = " + key.value())
            .collect(Collectors.joining());
    Reply reply =
        Reply.of(
            status + (receipt.tid() == 0 ? "" : " as transaction " + receipt.tid()) + keys,
            "status",
            status,
            "tid",
            receipt.tid());
    if (!receipt.keys().isEmpty()) {
      reply.fields().put("keys", keys(receipt.keys()));
    }
    return reply;
  }

  static List<Map<String, Object>> keys(List<GeneratedKey> keys) {
    return keys.stream()
        .map(
            key ->
                Reply.of(
                        "",
                        "table",
                        key.table(),
                        "column",
                        key.column(),
                        "temporary",
                        key.temporary(),
                        "value",
                        key.value())
                    .fields())
        .toList();
  }

  static Reply of(State state, Integration integration) {
    StringBuilder text = new StringBuilder(word(state));
    if (!integration.committed().isEmpty()) {
      text.append("; ").append(integration.committed().size()).append(" committed");
    }
    integration.aborted().forEach(aborted -> text.append('\n').append(aborted));
    return Reply.of(
        text.toString(),
        "state",
        word(state),
        "committed",
        integration.committed(),
        "aborted",
        integration.aborted().stream().map(Replies::fields).toList());
  }

  static Reply aborted(List<AbortedTransaction> log) {
    String text =
        log.stream()
            .map(
                aborted ->
                    aborted
                        + aborted.statements().stream()
                            .map(sql -> "\n    " + sql + ";")
                            .collect(Collectors.joining()))
            .collect(Collectors.joining("\n"));
    return Reply.of(
        log.isEmpty() ? "The aborted log is empty." : text,
        "aborted",
        log.stream().map(Replies::fields).toList());
  }

  static Reply of(State state, Stats stats) {
    Map<String, Object> fields =
        Reply.of(
                "",
                "state",
                word(state),
                "pending",
                stats.pending(),
                "bytesDown",
                stats.bytesDown(),
                "bytesUp",
                stats.bytesUp(),
                "rowsDown",
                stats.rowsDown(),
                "segments",
                stats.segments(),
                "storedBytes",
                stats.storedBytes())
            .fields();
    return new Reply(
        fields,
        new TextTable(List.copyOf(fields.keySet()))
            .addRow(List.copyOf(fields.values()))
            .toString()
            .stripTrailing());
  }

  private static Map<String, Object> fields(AbortedTransaction aborted) {
    return Reply.of(
            "",
            "tid",
            aborted.tid(),
            "code",
            aborted.code(),
            "reason",
            aborted.reason(),
            "statements",
            aborted.statements(),
            "conflicts",
            aborted.conflicts().stream().map(Replies::fields).toList())
        .fields();
  }

  private static Map<String, @Nullable Object> fields(Conflict conflict) {
    Map<String, @Nullable Object> fields =
        new LinkedHashMap<>(
            Reply.of(
                    "",
                    "table",
                    conflict.table(),
                    "key",
                    conflict.key(),
                    "column",
                    conflict.column())
                .fields());
    fields.put("seen", conflict.seen());
    fields.put("wanted", conflict.wanted());
    fields.put("master", conflict.master());
    return fields;
  }
}
